package dev.memento.bench.side;

/** Keeps a subclass's fields off the cache lines of whatever lies before it in the heap. */
abstract class Padded {
  int gap;
  long pad0;
  long pad1;
  long pad2;
  long pad3;
  long pad4;
  long pad5;
  long pad6;
  long pad7;
}
