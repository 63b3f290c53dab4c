package dev.memento.bench.side;

import org.openjdk.jmh.annotations.CompilerControl;

/** Makes the boxes that the library's generic methods take, at a cost that is known exactly. */
public final class Boxes {
  private Boxes() {}

  /** Not inlined, or the compiler would optimize an unknown share of the boxes away. */
  @CompilerControl(CompilerControl.Mode.DONT_INLINE)
  public static Long of(long value) {
    return value;
  }

  /** Returns whether a box is made for this value, rather than taken from the JDK's cache. */
  static boolean isNew(long value) {
    return value != (byte) value;
  }
}
