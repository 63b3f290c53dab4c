package dev.memento;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Checksum;
import dev.memento.internal.heap.Sealed;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A damaged file gets a message of its own and is left as it was. */
class DamageTest extends PoolFixture {
  private Image closed;
  private Image killed;
  private long link;

  @BeforeEach
  void takeImages() throws IOException {
    text("the name").set("the value");
    long recorded =
        ByteBuffer.wrap("a record".getBytes(UTF_8)).order(ByteOrder.LITTLE_ENDIAN).getLong();
    worker().run(0, m -> m.at("the label").checkpointLong(() -> recorded));
    Pile pile = Pile.open(pool);
    pile.push(new byte[8]);
    link = Block.word(Block.address(pile.structure().root()), 0);
    killed = new Image(file);
    pool.close();
    closed = new Image(file);
  }

  @Test
  void zeros() throws IOException {
    new Image(file, new byte[MIB]).assertRefused("zeros");
    new Image(file, new byte[4_096]).assertRefused("zeros");
    closed.set(Image.MAGIC, 0).assertRefused("zeros");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8, 24, 1_001, MIB})
  void aForeignFile(int length) throws IOException {
    new Image(file, randomBytes(length)).assertRefused("not a Memento pool");
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 24, 100, 4_096, MIB, 4 * MIB - 1})
  void aCutOffFile(int length) throws IOException {
    closed.resize(length).assertRefused("cut off", Integer.toString(length));
  }

  @Test
  void aNewerFormat() throws IOException {
    long checksum = Checksum.add(Checksum.add(Checksum.SEED, Image.VERSION), 77);
    closed.set(Image.VERSION, (checksum << 40) | 77).assertRefused("format version 77");
  }

  @ParameterizedTest
  @ValueSource(ints = {Image.VERSION, Image.LENGTH, Image.STATE})
  void anOverwrittenHeader(int word) throws IOException {
    closed.copy().flip(word).assertRefused("header", "checksum");
    closed.copy().set(word, 0).assertRefused("header", "checksum");
    killed.flip(word + 7).assertRefused("header", "checksum");
  }

  @Test
  void anOverwrittenMagicNumberIsNoForeignFile() throws IOException {
    closed.flip(Image.MAGIC + 3).assertRefused("damaged", "first eight bytes");
  }

  @Test
  void aHeaderThatNoPoolCanHave() throws IOException {
    for (long chunks : List.of(0L, 1L << 32)) {
      closed.copy().set(Image.LENGTH, Sealed.word(Image.LENGTH, chunks)).assertRefused("length");
    }
    closed.set(Image.STATE, Sealed.word(Image.STATE, 3)).assertRefused("state");
  }

  @Test
  void aDamagedStructureCanBeDropped() throws IOException {
    closed.set(link, Block.reference(3 * MIB)).save();
    restart(Restart.REOPEN);
    for (String name : pool.collections().keySet()) {
      assertThat(name.equals("the name") || pool.drop(name)).isTrue();
    }
    restart(Restart.KILL);
    assertThat(pool.collections()).containsOnlyKeys("the name");
    assertThat(text("the name").get()).isEqualTo("the value");
  }

  @Test
  void anOverwrittenTableOfRoots() throws IOException {
    closed.set(Image.ROOTS, 0).assertRefused("roots");
  }

  @Test
  void anOverwrittenName() throws IOException {
    closed.flip(closed.find("the name")).assertRefused("name", "overwritten");
    killed.flip(killed.find("the name")).assertRefused("name", "overwritten");
  }

  @Test
  void anOverwrittenRecord() throws IOException {
    closed.flip(closed.find("a record")).assertRefused("worker \"w\"", "record", "checksum");
  }

  @Test
  void anUnreadableLabel() throws IOException {
    closed.flip(closed.find("the label") - 2).assertRefused("worker \"w\"", "label");
  }

  @Test
  void anOverwrittenLinkIsFoundByRecovery() throws IOException {
    for (long target : List.of(Block.address(killed.word(link)) + 16, 3L * MIB, 1L << 39)) {
      killed.set(link, Block.reference(target)).assertRefused("link", Long.toString(target));
    }
  }

  @Test
  void aLinkThatNoStepCanHaveWrittenIsFoundByRecovery() throws IOException {
    long node = Block.address(killed.word(link));
    for (long word :
        List.of(
            Block.reference(8),
            Block.reference(node + 4),
            Block.reference(node + 8),
            killed.word(link) ^ 32,
            Long.MIN_VALUE)) {
      killed.set(link, word).assertRefused("link", Long.toString(link));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {3 * MIB, 1L << 39})
  void anOverwrittenLinkInAClosedPoolIsFoundWhenItIsFollowed(long target) throws IOException {
    closed.set(link, Block.reference(target)).save();
    restart(Restart.REOPEN);
    assertThatThrownBy(Pile.open(pool)::pop)
        .isInstanceOf(PoolCorruptException.class)
        .hasMessageContainingAll(file.toString(), Long.toString(target));
    assertThat(text("the name").get()).isEqualTo("the value");
  }

  @Test
  void aRefusedFileCanBeRestoredAndOpened() throws IOException {
    closed.copy().flip(Image.STATE).assertRefused("header");
    closed.save();
    restart(Restart.REOPEN);
    assertThat(text("the name").get()).isEqualTo("the value");
  }

  @Test
  void aFileThatAKillLeftHalfGrownOpensAndGrowsOn() throws IOException {
    killed.resize(5 * MIB + 123).save();
    restart(Restart.REOPEN);
    text("big").set("x".repeat(6 * MIB));
    assertThat(text("the name").get()).isEqualTo("the value");
    assertThat(text("big").get()).hasSize(6 * MIB);
  }

  @ParameterizedTest
  @CsvSource({"0, false", "24, false", "24, true", "300001, true", "4194304, true"})
  void aFileThatAKillLeftHalfCreatedIsCreatedAgain(int length, boolean marked) throws IOException {
    Image stub = new Image(file, new byte[length]);
    if (marked) {
      stub.set(Image.MAGIC, 0x6F746E656D656D89L);
    }
    stub.save();
    restart(Restart.REOPEN);
    number("n").set(3);
    restart(Restart.KILL);
    assertThat(number("n").get()).isEqualTo(3);
  }
}
