package dev.memento.collections;

import dev.memento.ReadOnly;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Structure;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over a {@link HarrisList}. Between calls it holds copies of keys and no node, so it must
 * find its place again from the root. It copies twice as many keys each time, up to a bound, which
 * keeps a whole iteration linear until that bound is reached.
 */
final class HarrisListIterator<T> implements Iterator<T> {
  private static final int MAX_BYTES_AHEAD = 4 << 20;
  private static final int MAX_KEYS_AHEAD = 1 << 17;

  private final Structure structure;
  private final HarrisList list;
  private final Function<byte[], T> decoder;
  private final Queue<byte[]> ahead = new ArrayDeque<>();

  private int batch = 1;
  private boolean reachedEnd;

  /** The key that {@link #next} returned last. */
  private byte @Nullable [] latest;

  private boolean removable;

  @ReadOnly
  HarrisListIterator(Structure structure, HarrisList list, Function<byte[], T> decoder) {
    this.structure = structure;
    this.list = list;
    this.decoder = decoder;
  }

  @Override
  public boolean hasNext() {
    if (ahead.isEmpty() && !reachedEnd) {
      byte[] after = latest;
      int keys = batch;
      ahead.addAll(structure.step(step -> list.keysAfter(step, after, keys, MAX_BYTES_AHEAD)));
      reachedEnd = ahead.isEmpty();
      batch = Math.min(2 * batch, MAX_KEYS_AHEAD);
    }
    return !ahead.isEmpty();
  }

  @Override
  public T next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    T element = decoder.apply(ahead.element().clone()); // A codec may keep or change its array.
    latest = ahead.remove();
    removable = true;
    return element;
  }

  @Override
  public void remove() {
    byte[] key = latest;
    if (key == null || !removable) {
      throw new IllegalStateException("remove() must follow next()");
    }
    structure.step(step -> list.remove(step, Payloads.declare(step, Codec.BYTES, key)));
    removable = false;
  }
}
