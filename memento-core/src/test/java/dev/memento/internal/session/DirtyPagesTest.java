package dev.memento.internal.session;

import static dev.memento.internal.session.DirtyPages.BATCH;
import static dev.memento.internal.session.DirtyPages.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.internal.heap.Longs;
import dev.memento.internal.medium.Medium;
import java.lang.reflect.Proxy;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/**
 * A writer and a copier on one thread: the copier runs, and time passes, while the writer waits.
 */
class DirtyPagesTest {
  private final Longs batch = new Longs();
  private long now;
  private int next = 1;
  private int rounds;
  private boolean ended;
  private Runnable whileWaiting = () -> now += Duration.ofSeconds(2).toNanos();

  private final Medium medium =
      (Medium)
          Proxy.newProxyInstance(
              Medium.class.getClassLoader(),
              new Class<?>[] {Medium.class},
              (proxy, park, arguments) -> {
                whileWaiting.run();
                return null;
              });
  private final DirtyPages pages = new DirtyPages(medium, PAGE, () -> now);

  @Test
  void afterAStallTheWriterGoesOnAndTheCopyStillEnds() {
    while (next <= 20 * BATCH) {
      write();
    }
    whileWaiting = this::copySlowly;
    copySlowly();
    while (!ended && next <= 100 * BATCH) {
      int before = rounds;
      write();
      assertThat(rounds - before).as("rounds that one flush waited").isLessThanOrEqualTo(1);
    }
    assertThat(ended).isTrue();
  }

  private void write() {
    pages.note((long) next++ * PAGE, 8);
  }

  private void copySlowly() {
    rounds++;
    ended = pages.takeLast(batch);
    if (ended) {
      pages.release();
    } else {
      pages.takeDirty(batch);
      now += Duration.ofMillis(400).toNanos();
    }
  }
}
