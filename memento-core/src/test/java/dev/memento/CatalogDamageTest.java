package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.codec.Codec;
import dev.memento.internal.heap.Block;
import dev.memento.lowlevel.Word;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Damage to the lists of structures and of workers never hides one. */
class CatalogDamageTest extends PoolFixture {
  @ParameterizedTest
  @CsvSource({"0, 0", "0, 1", "0, 2", "1, 0", "1, 1", "1, 2"})
  void anOverwrittenLink(int list, int entriesBefore) throws IOException {
    for (String name : List.of("a", "b")) {
      number(name).set(1);
      pool.worker(name).close();
    }
    pool.sync();
    Image killed = new Image(file);
    pool.close();
    Image closed = new Image(file);
    long link = Block.word(Image.ROOTS, list);
    for (int i = 0; i < entriesBefore; i++) {
      assertThat(Word.isReference(closed.word(link))).isTrue();
      link = Block.word(Block.address(closed.word(link)), 0);
    }
    for (Image image : List.of(closed, killed)) {
      for (long word : List.of(0L, 1L, -1L)) {
        image.set(link, word).assertRefused("list of names", Long.toString(link));
      }
    }
  }

  @Test
  void aLostCountOfNamesWouldGiveAnIdTwice() throws IOException {
    number("a").set(1);
    pool.close();
    new Image(file).set(Block.word(Image.ROOTS, 2), 0).assertRefused("count of names");
  }

  @Test
  void aRevisedSchemaIsNeverLostOrChanged() throws IOException {
    record Before(long a) {}
    record After(long a, long addedLater) {}
    PersistentReference.open(pool, "r", Codec.record(Before.class));
    PersistentReference.open(pool, "r", Codec.record(After.class));
    pool.close();
    Image closed = new Image(file);
    long entry = closed.word(Block.word(Image.ROOTS, 0));
    long link = Block.word(Block.address(entry), 2);

    closed.copy().set(link, 0).assertRefused("link to a schema");
    closed.copy().set(link, entry).assertRefused("another kind of block");
    closed.flip(closed.find("addedLater")).assertRefused("schema", "checksum");
  }
}
