package dev.memento.lowlevel;

/**
 * The words of a block. Each kind is numbered from 0, and any block may end in a payload of bytes.
 * The components are what a block's header stores, so it will gain no others.
 *
 * @param cells how many durable {@linkplain Word words} that threads may swap; only these keep
 *     other blocks alive. At most 2,097,151.
 * @param hints how many shortcuts that threads may move for free. A crash resets them to {@link
 *     Word#NULL}. At most 3.
 * @param fields how many {@code long}s that are fixed once the block is published. At most 63.
 * @param counted whether such blocks make up their structure's {@linkplain Structure#count count}
 */
public record Shape(int cells, int hints, int fields, boolean counted) {
  /** A block that is all payload. */
  public static final Shape BYTES = new Shape(0, 0, 0);

  /** Checks the limits. */
  public Shape {
    check("cells", cells, (1 << 21) - 1);
    check("hints", hints, 3);
    check("fields", fields, 63);
  }

  /** Creates the shape of a block that is not counted. */
  public Shape(int cells, int hints, int fields) {
    this(cells, hints, fields, false);
  }

  private static void check(String what, int count, int limit) {
    if (count < 0 || count > limit) {
      throw new IllegalArgumentException(
          "A block has 0 to " + limit + " " + what + ", not " + count);
    }
  }
}
