package dev.memento.internal.heap;

import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A set of blocks' addresses, which takes a 128th of the chunks that they are in. */
public final class BlockSet {
  /** What each block's address is a multiple of. */
  public static final int GRAIN = 16;

  private static final int WORDS = Chunks.SIZE / GRAIN / Long.SIZE;

  private long[] @Nullable [] chunks = new long[0][];

  /** Returns the blocks that a census has in use, without the retired ones. */
  public static BlockSet linkedIn(Census census) {
    BlockSet retired = of(census.retired());
    BlockSet linked = new BlockSet();
    for (Slab slab : census.slabs().all()) {
      for (int i = 0; i < slab.capacity; i++) {
        if (!slab.isFree(i) && !retired.contains(slab.address(i))) {
          linked.add(slab.address(i));
        }
      }
    }
    return linked;
  }

  static BlockSet of(Longs addresses) {
    BlockSet set = new BlockSet();
    for (int i = 0; i < addresses.size(); i++) {
      set.add(addresses.get(i));
    }
    return set;
  }

  /** Adds a block's address; returns false if it was there. */
  public boolean add(long address) {
    if (contains(address)) {
      return false;
    }
    int chunk = Chunks.containing(address);
    if (chunk >= chunks.length) {
      chunks = Arrays.copyOf(chunks, Math.max(chunk + 1, 2 * chunks.length));
    }
    long[] bits = chunks[chunk];
    if (bits == null) {
      bits = new long[WORDS];
      chunks[chunk] = bits;
    }
    bits[bit(address) / Long.SIZE] |= 1L << bit(address);
    return true;
  }

  /** Returns whether an address, which need not be a block's, is in the set. */
  public boolean contains(long address) {
    int chunk = Chunks.containing(address);
    long[] bits = address % GRAIN == 0 && chunk < chunks.length ? chunks[chunk] : null;
    return bits != null && (bits[bit(address) / Long.SIZE] & (1L << bit(address))) != 0;
  }

  /** Gives {@code action} each address, in ascending order. */
  public void forEach(LongConsumer action) {
    for (int chunk = 0; chunk < chunks.length; chunk++) {
      long[] bits = chunks[chunk];
      for (int word = 0; bits != null && word < WORDS; word++) {
        for (long rest = bits[word]; rest != 0; rest &= rest - 1) {
          long bit = (long) word * Long.SIZE + Long.numberOfTrailingZeros(rest);
          action.accept(Chunks.bytes(chunk) + bit * GRAIN);
        }
      }
    }
  }

  private static int bit(long address) {
    return (int) (address % Chunks.SIZE) / GRAIN;
  }
}
