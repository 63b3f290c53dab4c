package dev.memento.bench.side;

import java.io.Serializable;

/** One of the sides that have a map. */
public interface Side extends Serializable {
  /** Returns its name in a report. */
  String label();

  /** Returns where its files go. */
  Home home();

  /** Returns whether it is ours, on emulated persistent memory. */
  boolean hasFences();

  /** Returns whether it leaves the sync of its updates until later. */
  boolean buffers();

  /** Opens the store, or creates it. */
  LongMap open(Room room) throws Exception;
}
