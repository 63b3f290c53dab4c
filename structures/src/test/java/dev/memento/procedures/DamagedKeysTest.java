package dev.memento.procedures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Block;
import dev.memento.lowlevel.Structure;
import java.io.IOException;
import java.io.RandomAccessFile;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No damage to the table makes a known key pass for a new one. */
class DamagedKeysTest extends Fixture {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "the link to the table, root, 0",
    "the count of keys, root, 1",
    "the count of lanes, root, 2",
    "the seed, root, 3",
    "the tag, root, 4",
    "a hash, leaf, 1",
    "a time, leaf, 2"
  })
  void aWipedWordRunsNoRequestTwice(String what, String block, int word) throws IOException {
    move.call("paid", 5L);
    Structure bank = pool.structure("bank", Root.KIND, Root::create);
    long link =
        block.equals("root") ? bank.root() : bank.step(step -> step.read(bank.root(), Root.TRIE));
    pool.close();
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
      bytes.seek(Block.word(Block.address(link), word));
      bytes.writeLong(0);
    }

    assertThatThrownBy(
            () -> {
              open(file);
              move.call("paid", 5L);
              move.call("new", 0L); // Only an addition looks at the count of keys.
            })
        .as(what)
        .satisfiesAnyOf(
            thrown -> assertThat(thrown).isInstanceOf(PoolCorruptException.class),
            thrown -> assertThat(thrown).hasCauseInstanceOf(PoolCorruptException.class));
    assertMoved(5, 5);
  }
}
