package dev.memento.cli;

import static dev.memento.cli.Sample.SIZE;
import static dev.memento.cli.Sample.range;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.BlockSet;
import dev.memento.internal.heap.Longs;
import dev.memento.internal.pool.Engine;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What export saves from a damaged pool. */
class DamagedPoolsTest {
  private static final String QUEUE = "DURABLE_PREFIX";
  private static final int ROUNDS = Integer.getInteger("rounds", 1);

  private static Sample sample;
  private static List<JsonNode> everything;
  @TempDir Path folder;

  @BeforeAll
  static void createPool(@TempDir Path shared) throws IOException {
    sample = Sample.create(shared, Durability.PROCESS_SAFE);
    everything = Cli.run("export", sample.closed()).exits(0).lines("element");
  }

  @Test
  void aDamagedValueCostsOnlyItself() throws IOException {
    try (Surgery surgery = new Surgery(sample.killed(), folder)) {
      long offset = surgery.flipPayload(surgery.along(surgery.root(QUEUE), 42));
      Cli export = Cli.run("export", surgery.file).exits(1);
      assertThat(export.numbers("element", QUEUE)).hasSize(SIZE - 1).doesNotContain(40L);
      assertThat(export.lines("element")).hasSize(everything.size() - 1);
      assertThat(export.lines("lost", QUEUE))
          .map(it -> it.get("offset").asLong())
          .containsExactly(offset);
      assertThat(export.lines("summary").get(0).get("complete").asBoolean()).isFalse();
      assertThat(export.err()).contains("DAMAGED");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {QUEUE, "stack", "set"})
  void whatIsBehindAZeroedLinkComesOutAsStrays(String name) throws IOException {
    try (Surgery surgery = new Surgery(sample.closed(), folder)) {
      surgery.store(surgery.along(surgery.root(name), 30), 0, 0);
      Cli export = Cli.run("export", surgery.file).exits(1);
      assertThat(export.lines("lost", name)).hasSize(1);
      assertThat(export.numbers("stray", name))
          .hasSizeGreaterThanOrEqualTo(SIZE - 30)
          .hasSize(SIZE - export.numbers("element", name).size())
          .doesNotContainAnyElementsOf(export.numbers("element", name))
          .isSubsetOf(range(0, SIZE));
    }
  }

  @Test
  void aCutOffBlockWithoutAPayloadIsAStrayToo() throws IOException {
    Path file = folder.resolve("own.pool");
    try (Pool pool = Pool.builder(file).durability(Durability.PROCESS_SAFE).open()) {
      pool.structure(
          "own",
          new Kind("own", 1, ""),
          step -> {
            long node = step.allocate(new Shape(0, 0, 1));
            step.initializeField(node, 0, 42);
            long root = step.allocate(new Shape(1, 0, 0));
            step.initializeCell(root, 0, node);
            return root;
          });
    }
    try (Surgery surgery = new Surgery(file, folder)) {
      surgery.store(surgery.root("own"), 0, 0);
      Cli export = Cli.run("export", surgery.file).exits(1);
      assertThat(export.lines("stray"))
          .map(it -> it.get("fields").toString())
          .containsExactly("[42]");
      assertThat(export.lines("summary").get(0).get("complete").asBoolean()).isFalse();
    }
  }

  @Test
  void aMapWithoutItsDirectoryComesOutAsStrays() throws IOException {
    try (Surgery surgery = new Surgery(sample.closed(), folder)) {
      surgery.store(surgery.root("map"), 0, 0);
      assertThat(Cli.run("export", surgery.file).exits(1).numbers("stray", "map"))
          .containsExactlyInAnyOrderElementsOf(range(0, SIZE));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 32, 4096, Integer.MAX_VALUE})
  void aWipedHeaderCostsNoElement(int bytes) throws IOException {
    try (Surgery surgery = new Surgery(sample.killed(), folder)) {
      surgery.write(0, new byte[(int) Math.min(bytes, Engine.HEAP)]);
      Cli export = Cli.run("export", surgery.file).exits(1);
      assertThat(export.lines("element")).isEqualTo(everything);
      assertThat(export.lines("lost").toString()).contains("starts with zeros");
    }
  }

  @Test
  void aSearchForNamesMarksThoseThatMayBeDropped() throws IOException {
    Path file = folder.resolve("dropped.pool");
    try (Pool pool = Pool.builder(file).durability(Durability.PROCESS_SAFE).open()) {
      PersistentQueue.open(pool, "kept", Codec.LONG).add(1L);
      PersistentQueue.open(pool, "dropped", Codec.LONG).add(2L);
      pool.drop("dropped");
    }
    try (Surgery surgery = new Surgery(file, folder)) {
      surgery.store(Block.reference(Engine.ROOTS), 0, 0);
      assertThat(names(surgery)).containsExactly("kept false");
      surgery.write(0, new byte[32]);
      assertThat(names(surgery)).containsExactly("dropped true", "kept true");
    }
  }

  @Test
  void aCollectionWhoseNameIsLostIsSavedAsBytes() throws IOException {
    try (Surgery surgery = new Surgery(sample.killed(), folder)) {
      surgery.flipPayload(surgery.name("map").entry());
      surgery.flipPayload(surgery.name("stack").entry());
      Cli export = Cli.run("export", surgery.file).exits(1);
      assertThat(export.lines("element", "null")).hasSize(SIZE).allMatch(it -> it.has("keyBase64"));
      assertThat(export.lines("block", "null")).hasSize(SIZE + 1);
      assertThat(export.numbers("element", "set")).hasSize(SIZE);
    }
  }

  @Test
  void aCutOffFileGivesWhatIsLeft() throws IOException {
    try (Surgery surgery = new Surgery(sample.closed(), folder)) {
      surgery.cutAt(Files.size(surgery.file) / 2 + 3);
      assertThat(Cli.run("export", surgery.file).exits(1).lines("element")).isEqualTo(everything);
      surgery.cutAt(Engine.HEAP + 40_000);
      assertThat(Cli.run("export", surgery.file).exits(1).out()).contains("cut off");
      surgery.cutAt(50);
      assertThat(Cli.run("export", surgery.file).exits(1).out()).contains("cut off");
    }
  }

  @Test
  void aDamagedLogGivesAllBeforeTheDamage() throws IOException {
    Path file = folder.resolve("logged.pool");
    Path killed = folder.resolve("killed.pool");
    List<Long> numbers = range(0x5eed_5eed_5eedL, 0x5eed_5eed_5eedL + 20);
    try (Pool pool = Pool.open(file)) {
      PersistentQueue.open(pool, "queue", Codec.LONG).addAll(numbers);
      Files.copy(file, killed);
    }
    try (Surgery surgery = new Surgery(killed, folder)) {
      String tenth = new String(Codec.LONG.encode(numbers.get(10)), ISO_8859_1);
      String bytes = Files.readString(killed, ISO_8859_1);
      for (int at = bytes.indexOf(tenth); at >= 0; at = bytes.indexOf(tenth, at + 1)) {
        surgery.write(at, new byte[8]);
      }
      Cli export = Cli.run("export", surgery.file).exits(1);
      assertThat(export.numbers("element", "queue")).isEqualTo(numbers.subList(0, 10));
      assertThat(export.lines("lost").toString()).contains("of its log is overwritten");
    }
    try (Surgery surgery = new Surgery(killed, folder)) {
      surgery.cutAt(Files.size(killed) - 1);
      assertThat(Cli.run("export", surgery.file).exits(1).numbers("element", "queue"))
          .isEqualTo(numbers);
    }
  }

  /**
   * Whatever a word becomes, no element is wrong, and none is missing unless that is said. A
   * reference that is zeroed counts as missing.
   */
  @Test
  void randomDamageNeverPassesForContents() throws IOException {
    Set<JsonNode> right = Set.copyOf(withoutPositions(everything));
    Random random = new Random(7);
    try (Surgery surgery = new Surgery(sample.closed(), folder)) {
      Longs blocks = new Longs();
      BlockSet.linkedIn(surgery.image.snapshot().orElseThrow()).forEach(blocks::add);
      for (int trial = 0; trial < 60 * ROUNDS; trial++) {
        long block = blocks.get(random.nextInt(blocks.size()));
        long offset = block + (random.nextLong(Block.size(surgery.load(block))) & -8);
        long old = surgery.load(offset);
        long other = Block.reference(blocks.get(random.nextInt(blocks.size())));
        long[] words = {0, random.nextLong(), old ^ (1L << random.nextInt(64)), other};
        surgery.store(offset, words[trial % words.length]);
        Cli export = Cli.run("export", surgery.file);
        List<JsonNode> saved = withoutPositions(export.lines("element"));
        List<JsonNode> decoded = saved.stream().filter(it -> it.hasNonNull("value")).toList();
        String what =
            "trial " + trial + " at " + offset + " in " + Long.toHexString(surgery.load(block));
        assertThat(decoded.stream().filter(it -> !right.contains(it))).as(what).isEmpty();
        boolean whole = decoded.size() == right.size();
        assertThat(export.status()).as(what).isIn(whole ? 0 : 1, 1);
        assertThat(Cli.run("verify", surgery.file).status()).as(what).isIn(export.status(), 1);
        surgery.store(offset, old);
      }
    }
  }

  private static List<JsonNode> withoutPositions(List<JsonNode> lines) {
    return lines.stream()
        .<JsonNode>map(it -> it.<ObjectNode>deepCopy().without("position"))
        .toList();
  }

  private static List<String> names(Surgery surgery) {
    return Cli.run("export", surgery.file).exits(1).lines("collection").stream()
        .map(it -> it.get("name").asText() + " " + it.get("mayBeDropped"))
        .toList();
  }
}
