package dev.memento.internal.heap;

import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.SharedWords;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The published addresses of blocks that must not be reused: running steps' <i>guards</i>, which
 * are hazard pointers, and the <i>pins</i> of workers' records.
 *
 * <p>Each names one block and nothing it links to, so a thread that stalls or dies, or a worker
 * that is never resumed, holds back only these and its own session's few. Epochs would let it hold
 * back all.
 *
 * <p>A scan reads each array upward, and all guards before any pin. Protection can therefore be
 * handed from a guard to a later guard or to a pin, by setting that before clearing this.
 */
public final class Hazards {
  private record Row(SharedWords words, int length, @Nullable Row next) {}

  private final Medium medium;
  private final AtomicReference<@Nullable Row> guards = new AtomicReference<>();
  private final AtomicReference<@Nullable Row> pins = new AtomicReference<>();
  private final AtomicInteger rows = new AtomicInteger();

  /** Creates an empty registry. */
  public Hazards(Medium medium) {
    this.medium = medium;
  }

  /** Returns new guards, each holding a block's address or 0. */
  public SharedWords newGuards(int length) {
    return register(guards, length);
  }

  /** Returns new pins, each holding a block's address or 0. */
  public SharedWords newPins(int length) {
    return register(pins, length);
  }

  /** Returns the number of arrays, which a scan's cost is proportional to. */
  int rows() {
    return rows.get();
  }

  /** Replaces the contents of {@code target} by the protected addresses, sorted. */
  void scan(Longs target) {
    target.clear();
    collect(guards, target);
    collect(pins, target);
    target.sort();
  }

  private SharedWords register(AtomicReference<@Nullable Row> kind, int length) {
    SharedWords words = medium.newSharedWords(length);
    kind.updateAndGet(next -> new Row(words, length, next));
    rows.incrementAndGet();
    return words;
  }

  private static void collect(AtomicReference<@Nullable Row> kind, Longs target) {
    for (Row row = kind.get(); row != null; row = row.next) {
      for (int i = 0; i < row.length; i++) {
        long address = row.words.get(i);
        if (address != 0) {
          target.add(address);
        }
      }
    }
  }
}
