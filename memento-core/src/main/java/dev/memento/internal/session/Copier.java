package dev.memento.internal.session;

import static dev.memento.internal.session.DirtyPages.BATCH;
import static dev.memento.internal.session.DirtyPages.PAGE;

import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.heap.Space;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Copies a pool while threads change it, as a power cut could leave it.
 *
 * <p>A power cut leaves each word with any value that it has had since it was last flushed. So no
 * step has to be stopped, or even to end; it is enough that <i>each page is read after its last
 * flush</i>:
 *
 * <ol>
 *   <li>Have all flushes noted, in {@link DirtyPages}.
 *   <li>Sweep the pool once, and in between read again the pages that were flushed behind the
 *       sweep.
 *   <li>Hold up all flushes while the last such pages are read into memory. The end of this is the
 *       moment of the cut.
 * </ol>
 *
 * <p>The copy is recovered as after any crash, which settles the steps that were in flight. Without
 * a copy under way, all this costs a flush one load.
 */
public final class Copier {
  /** Where a copy goes. */
  public interface Sink {
    /** Writes bytes, perhaps past the end or over earlier ones. */
    void write(long address, byte[] source, int offset, int length) throws IOException;
  }

  private static final long POLL_NANOS = 100_000;
  private static final int POLLS_FOR_STEPS = 100;

  private final Sessions sessions;
  private final Medium medium;
  private final AtomicReference<@Nullable DirtyPages> current = new AtomicReference<>();

  Copier(Sessions sessions, Medium medium) {
    this.sessions = sessions;
    this.medium = medium;
  }

  /**
   * Writes each byte of the space, and its first page last. Copies take turns.
   *
   * @throws InterruptedIOException if the thread is interrupted, which it stays
   * @throws IllegalStateException if the pool is closed before all is read
   */
  public void copy(Space space, Sink sink) throws IOException {
    new Copy(space, sink).make();
  }

  /** Returns a flusher whose flushes a copy hears of. */
  Flusher watch(Flusher flusher) {
    return new Flusher() {
      @Override
      public void flush(long address, long length) {
        flusher.flush(address, length);
        DirtyPages pages = current.get();
        if (pages != null) {
          pages.note(address, length);
        }
      }

      @Override
      public void fence() {
        flusher.fence();
      }

      @Override
      public long clock() {
        return flusher.clock();
      }
    };
  }

  private final class Copy {
    private final Space space;
    private final Sink sink;
    private final DirtyPages pages;
    private final Longs batch = new Longs();
    private final byte[] buffer;

    /** The size of the space when it was last looked at. */
    private long size;

    /** All below this has been written, or will be by the sweep. */
    private long filled;

    Copy(Space space, Sink sink) throws IOException {
      this.space = space;
      this.sink = sink;
      look(this::measure);
      pages = new DirtyPages(medium, size, System::nanoTime);
      buffer = new byte[(BATCH + 1) * PAGE];
    }

    void make() throws IOException {
      while (!current.compareAndSet(null, pages)) {
        checkWanted();
        medium.park(10 * POLL_NANOS);
      }
      try {
        awaitEarlierStores();
        sweep();
        cut();
      } finally {
        pages.release();
        current.set(null);
      }
      fillTo(size);
      write();
    }

    /**
     * A step under way may have passed a flush unnoted, with its store not yet visible here. Its
     * end proves that it is. So does time, as no processor sits on a store for milliseconds, and
     * that keeps a step which blocks in a user's function from holding up the copy.
     */
    private void awaitEarlierStores() {
      int polls = 0;
      for (Session session : sessions.all()) {
        long visit = session.gate.visit();
        while (session.gate.isOccupied()
            && session.gate.visit() == visit
            && ++polls <= POLLS_FOR_STEPS) {
          medium.park(POLL_NANOS);
        }
      }
    }

    private void sweep() throws IOException {
      look(this::measure);
      pages.sweepTo(size);
      filled = size;
      while (pages.takeUnswept(batch)) {
        look(this::read);
        write();
        if (pages.isFilling()) {
          catchUp();
        }
      }
    }

    /** Leaves the last pages in the buffer. */
    private void cut() throws IOException {
      do {
        catchUp();
      } while (!pages.takeLast(batch));
      batch.add(0); // Last, so that the length in it covers all that the others name.
      look(
          () -> {
            read();
            measure();
          });
    }

    private void catchUp() throws IOException {
      pages.takeDirty(batch);
      look(this::read);
      write();
    }

    private void look(Runnable atMedium) throws IOException {
      sessions.pause.whileMapped(
          () -> {
            sessions.checkOpen();
            atMedium.run();
          });
      checkWanted();
    }

    private void checkWanted() throws InterruptedIOException {
      sessions.checkOpen();
      medium.backlog().checkSound();
      if (Thread.currentThread().isInterrupted()) {
        throw new InterruptedIOException("the thread was interrupted");
      }
    }

    private void measure() {
      size = Chunks.bytes(space.limit());
    }

    private void read() {
      for (int i = 0; i < batch.size(); i++) {
        medium.readChanging(batch.get(i), buffer, i * PAGE, PAGE);
      }
    }

    /** Writes the batch, with adjacent pages together. */
    private void write() throws IOException {
      for (int first = 0, next = 1; first < batch.size(); first = next++) {
        while (next < batch.size() && batch.get(next) == batch.get(next - 1) + PAGE) {
          next++;
        }
        fillTo(batch.get(first));
        sink.write(batch.get(first), buffer, first * PAGE, (next - first) * PAGE);
        filled = Math.max(filled, batch.get(next - 1) + PAGE);
      }
    }

    /** Writes zeros where the pool has grown but flushed nothing: a hole reserves no space. */
    private void fillTo(long address) throws IOException {
      byte[] zeros = new byte[(int) Math.min(Math.max(0, address - filled), 64 * PAGE)];
      while (filled < address) {
        int length = (int) Math.min(address - filled, zeros.length);
        sink.write(filled, zeros, 0, length);
        filled += length;
      }
    }
  }
}
