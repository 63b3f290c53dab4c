package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.error.MementoException;
import dev.memento.internal.heap.Block;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A pool that has created nearly all the collections and workers that it ever can. */
class IdLimitTest extends PoolFixture {
  private static final long LAST_ID = Block.word(Image.ROOTS, 2);

  @Test
  void theLastIdWorksAndTheNextNameIsRefused() throws IOException {
    number("first").set(1);
    worker();
    pool.close();
    Image image = new Image(file);
    assertThat(image.word(LAST_ID)).isEqualTo(2);
    image.set(LAST_ID, (1 << 30) - 2).save();
    restart(Restart.REOPEN);

    PersistentLong last = number("last");
    runAndDie(0, m -> last.addAndGet(5, m));
    assertThatThrownBy(() -> number("more"))
        .isExactlyInstanceOf(MementoException.class)
        .hasMessageContaining("limit of 1073741823 names");
    assertThatThrownBy(() -> pool.worker("more")).hasMessageContaining("limit of 1073741823 names");

    restart(Restart.KILL);
    PersistentLong again = number("last");
    worker().run(0, m -> again.addAndGet(5, m));
    assertThat(again.get()).isEqualTo(5);
    assertThat(pool.collections()).containsOnlyKeys("first", "last");
  }
}
