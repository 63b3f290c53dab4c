package dev.memento.internal.heap;

import java.util.Arrays;

/**
 * The sizes that blocks are rounded up to; part of the file format. Up to half a chunk they rise in
 * steps of a quarter or so, and beyond that a block takes whole chunks.
 */
final class SizeClass {
  private static final int GRAIN = 16;
  private static final int[] SIZES = {
    16, 32, 48, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384, 448, 512, 640, 768, 896, 1024,
    1248, 1552, 1808, 2048, 2512, 2976, 3264, 4096, 4672, 5456, 6544, 8192, 10912, 16384
  };
  private static final byte[] BY_GRAINS = new byte[SIZES[SIZES.length - 1] / GRAIN + 1];

  /** The number of classes. */
  static final int COUNT = SIZES.length;

  /** Stands for a block that is too large for any class. */
  static final int NONE = -1;

  static {
    for (int grains = 0; grains < BY_GRAINS.length; grains++) {
      int found = Arrays.binarySearch(SIZES, grains * GRAIN);
      BY_GRAINS[grains] = (byte) (found >= 0 ? found : ~found);
    }
  }

  private SizeClass() {}

  /** Returns the class of a block that needs {@code bytes}, or {@link #NONE}. */
  static int of(long bytes) {
    long grains = (bytes + GRAIN - 1) / GRAIN;
    return grains < BY_GRAINS.length ? BY_GRAINS[(int) grains] : NONE;
  }

  /** Returns the size of the blocks of a class. */
  static int size(int sizeClass) {
    return SIZES[sizeClass];
  }

  /** Returns the space that a block of {@code bytes} takes. */
  static long roundUp(long bytes) {
    int sizeClass = of(bytes);
    return sizeClass == NONE ? Chunks.bytes(Chunks.covering(bytes)) : SIZES[sizeClass];
  }
}
