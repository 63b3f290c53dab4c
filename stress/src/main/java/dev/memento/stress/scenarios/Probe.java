package dev.memento.stress.scenarios;

import dev.memento.testkit.Coverage;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A small scenario aimed at one way of going wrong, with the search that reaches it. */
public interface Probe {
  /** Searches, and throws if a checker rejects a run. */
  Coverage check();

  /** Returns whether the search takes so long that the build leaves it to the long runs. */
  default boolean isLong() {
    return false;
  }

  /** Returns all probes, the long ones last. */
  static List<Probe> all() {
    return Stream.<Probe[]>of(
            KnownFault.values(),
            NarrowWindow.values(),
            QueueWindow.values(),
            MapWindow.values(),
            DiskWindow.values(),
            TxWindow.values(),
            ProvisionalWindow.values())
        .flatMap(Stream::of)
        .sorted(Comparator.comparing(Probe::isLong))
        .toList();
  }
}
