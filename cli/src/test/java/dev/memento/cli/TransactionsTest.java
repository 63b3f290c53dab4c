package dev.memento.cli;

import static dev.memento.cli.walk.Blocks.offset;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.BlockSet;
import dev.memento.internal.heap.CheckedLong;
import dev.memento.internal.heap.Longs;
import dev.memento.lowlevel.Word;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on a set of transactions. */
@SuppressWarnings("memento")
class TransactionsTest {
  record Owner(String name, int age) {}

  // The cells of a node.
  private static final int PREFIXES = 1;
  private static final int LINKS = 15;
  private static final int SEPARATORS = 29;

  // The cells of a set's root where its two slots begin.
  private static final int SLOT = 7;
  private static final int OTHER_SLOT = 23;

  private static final TreeMap<String, Long> PRICES = new TreeMap<>();
  private static Path closed;
  private static Path killed;

  /** The file before the last transaction. */
  private static Path before;

  @TempDir Path folder;

  @BeforeAll
  static void createPools(@TempDir Path shared) throws IOException {
    closed = shared.resolve("closed.pool");
    try (Pool pool = open(closed);
        Worker worker = pool.worker("teller")) {
      Transactions bank = Transactions.open(pool, "bank", Concurrency.NOREC);
      var prices = bank.map("prices", Codec.STRING, Codec.LONG);
      var notes = bank.objects("notes", Codec.STRING);
      var owner = bank.variable("owner", Codec.record(Owner.class));
      var cents = bank.longArray("cents", 3);
      bank.variable("unset", Codec.STRING);
      bank.map("empty", Codec.LONG, Codec.LONG);
      bank.longArray("none", 0);
      Random random = new Random(1);
      for (long i = 0; i < 1200; i++) {
        long price = i;
        String key = (i % 2 == 0 ? "" : "long prefix ") + random.nextInt(300);
        bank.run(tx -> prices.put(tx, key, price));
        PRICES.put(key, price);
      }
      for (String key : List.copyOf(PRICES.subMap("12", "2").keySet())) {
        bank.run(tx -> prices.remove(tx, key));
        PRICES.remove(key);
      }
      bank.run(
          tx -> {
            List.of("a", "b", "c").forEach(note -> notes.allocate(tx, note));
            owner.set(tx, new Owner("bob", 1));
            cents.set(tx, 0, Long.MIN_VALUE);
          });
      before = Files.copy(closed, shared.resolve("before.pool"));
      Worker.Run<IOException> last =
          m -> {
            bank.call(
                tx -> {
                  notes.free(tx, 2);
                  owner.set(tx, new Owner("ann", 40));
                  cents.set(tx, 2, 7);
                  return "done";
                },
                m);
            throw new IOException("unfinished");
          };
      assertThatThrownBy(() -> worker.run(0, last)).hasMessage("unfinished");
      killed = Files.copy(closed, shared.resolve("killed.pool"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"closed", "killed", "torn", "torn and closed"})
  void allFourCommandsSeeTheCommittedData(String state) throws IOException {
    try (Surgery surgery = new Surgery(state.equals("closed") ? closed : killed, folder)) {
      Path file = surgery.file;
      if (state.startsWith("torn")) {
        takeBackTheCells(surgery);
      }
      if (state.endsWith("and closed")) {
        open(file).close();
      }
      Cli.run("verify", file).exits(0);
      JsonNode set = Cli.run("inspect", "--json", file).exits(0).json().get("collections").get(0);
      assertThat(set.get("kind").asText()).isEqualTo("transactions");
      assertThat(set.get("size").asInt()).isEqualTo(PRICES.size() + 3 + 2 + 2);
      assertExported(file);
      assertThat(Cli.run("compact", file).exits(0).out()).contains("compacted from");
      assertExported(file);
      try (Pool pool = open(file)) {
        Transactions bank = Transactions.open(pool, "bank", Concurrency.TML);
        var prices = bank.map("prices", Codec.STRING, Codec.LONG);
        var owner = bank.variable("owner", Codec.record(Owner.class));
        bank.run(
            tx -> {
              assertThat(prices.range(tx, null, null)).containsExactlyElementsOf(PRICES.entrySet());
              assertThat(owner.get(tx)).isEqualTo(new Owner("ann", 40));
            });
        String replayed = pool.worker("teller").call(0, m -> bank.call(tx -> "again", m));
        assertThat(replayed).isEqualTo("done");
      }
    }
  }

  @Test
  void anArrayOfSeveralPartsKeepsItsIndexes() {
    Path file = folder.resolve("array.pool");
    try (Pool pool = open(file)) {
      Transactions bank = Transactions.open(pool, "bank", Concurrency.LOCKS);
      var array = bank.longArray("array", 4100);
      bank.run(tx -> Sample.range(0, 4100).forEach(i -> array.set(tx, i.intValue(), i)));
    }
    Cli export = Cli.run("export", file).exits(0);
    assertThat(export.numbers("element", "bank")).isEqualTo(Sample.range(0, 4100));
    assertThat(export.lines("element")).allMatch(it -> it.get("position").equals(it.get("value")));
  }

  /** The array is made by the commit before, whose own cells a power cut can take back too. */
  @Test
  void aCommitInTheRootIsSeenThoughNothingOfItWasApplied() throws IOException {
    Path file = folder.resolve("small.pool");
    try (Pool pool = open(file)) {
      Transactions bank = Transactions.open(pool, "bank", Concurrency.TML);
      bank.longArray("older", 0);
      var array = bank.longArray("array", 2);
      bank.run(tx -> array.set(tx, 1, 5));
    }
    try (Surgery s = new Surgery(file, Files.createDirectory(folder.resolve("cut")))) {
      long root = s.root("bank");
      int slot = s.blocks.read(root, SLOT + 1) == Word.NULL ? OTHER_SLOT : SLOT;
      int other = SLOT + OTHER_SLOT - slot;
      long mark = CheckedLong.number(s.blocks.read(root, slot));
      s.store(s.along(data(s, "array"), 1), 1, CheckedLong.word(0));

      flip(s, slot + 1, slot + 2);
      assertThat(Cli.run("verify", s.file).exits(1).out()).contains("log of the last commit");
      mend(s, slot + 1, slot + 2);

      s.store(root, other, CheckedLong.word(mark - 2));
      s.store(root, 1, s.blocks.read(s.blocks.read(root, 1), 0));
      for (int cell = slot + 1; cell < slot + 6; cell++) { // Any one word can be done without.
        flip(s, cell);
        assertThat(Cli.run("export", s.file).exits(0).numbers("element", "bank"))
            .containsExactly(0L, 5L);
        mend(s, cell);
      }
      flip(s, slot + 5);
      assertThat(Cli.run("compact", s.file).exits(0).out()).contains("compacted from");
      try (Pool pool = open(s.file)) {
        Transactions bank = Transactions.open(pool, "bank", Concurrency.TML);
        var array = bank.longArray("array", 2);
        bank.run(tx -> assertThat(array.get(tx, 1)).isEqualTo(5));
      }
    }
  }

  @Test
  void eachInvariantCanFail() throws IOException {
    assertFinds("anchor is overwritten", s -> s.store(s.root("bank"), 2, 1));
    assertFinds("link is overwritten", s -> s.store(s.root("bank"), 0, 0));
    assertFinds("link is overwritten", s -> s.store(s.root("bank"), 1, 0));
    assertFinds("mark of a commit", s -> s.store(s.root("bank"), SLOT, 0));
    assertFinds("do not follow", s -> s.store(s.root("bank"), SLOT, CheckedLong.word(2 * 201)));
    assertFinds("free slot", s -> s.store(top(s), SEPARATORS + slot(s, top(s), 13), 1));
    assertFinds("length of the log", s -> s.store(log(s), s.blocks.shape(log(s)).cells(), 1));
    assertFinds("names no cell", s -> s.store(log(s), 0, Word.withTag(s.root("bank"), 39)));
    assertFinds("outside its set", s -> s.store(log(s), 0, s.root("teller")));
    assertFinds("in use", s -> s.store(log(s), 0, Word.withTag(leaf(s), (1 << 22) - 1)));
    assertFinds("number is overwritten", s -> s.store(s.along(data(s, "cents"), 1), 1, 0));
    assertFinds("number is overwritten", s -> s.store(data(s, "notes"), 1, 3));
    assertFinds("never given out", s -> s.store(data(s, "notes"), 1, CheckedLong.word(2)));
    assertFinds("order of a node", s -> s.store(leaf(s), 0, order(s, leaf(s)) ^ 1));
    assertFinds("order of a node", s -> s.store(leaf(s), 0, order(s, leaf(s)) ^ 0x30));
    assertFinds("free slot", s -> s.store(top(s), LINKS + slot(s, top(s), 13), 1));
    assertFinds("not that of its key", s -> s.store(leaf(s), PREFIXES + slot(s, leaf(s), 1), 1));
    assertFinds("not that of its key", s -> s.store(top(s), PREFIXES + slot(s, top(s), 1), 1));
    assertFinds("out of order", s -> swap(s, top(s), LINKS));
    assertFinds(
        "out of order",
        s -> {
          swap(s, leaf(s), PREFIXES);
          swap(s, leaf(s), LINKS);
        });
  }

  /** Whatever a word becomes, no element is wrong, and none is missing unless that is said. */
  @Test
  void randomDamageNeverPassesForContents() throws IOException {
    List<JsonNode> right = Cli.run("export", closed).lines("element");
    Random random = new Random(3);
    try (Surgery surgery = new Surgery(closed, folder)) {
      Longs blocks = new Longs();
      BlockSet.linkedIn(surgery.image.snapshot().orElseThrow())
          .forEach(
              block -> {
                if (Block.cells(surgery.load(block)) > 0) {
                  blocks.add(block);
                }
              });
      for (int trial = 0; trial < 60 * Integer.getInteger("rounds", 1); trial++) {
        long block = blocks.get(random.nextInt(blocks.size()));
        long offset = Block.word(block, random.nextInt(Block.cells(surgery.load(block))));
        long old = surgery.load(offset);
        long other = Block.reference(blocks.get(random.nextInt(blocks.size())));
        long[] words = {0, random.nextLong(), old ^ (1L << random.nextInt(64)), other};
        surgery.store(offset, words[trial % words.length]);
        Cli export = Cli.run("export", surgery.file);
        List<JsonNode> saved = export.lines("element");
        assertThat(export.status()).as("trial %d", trial).isIn(saved.equals(right) ? 0 : 1, 1);
        surgery.store(offset, old);
      }
    }
  }

  private static void assertExported(Path file) {
    Cli export = Cli.run("export", file).exits(0);
    assertThat(export.lines("data", "bank"))
        .map(it -> it.get("name").asText() + " " + it.get("kind").asText())
        .containsExactly(
            "none array",
            "empty map",
            "unset variable",
            "cents array",
            "owner variable",
            "notes objects",
            "prices map");
    List<String> expected =
        new ArrayList<>(
            List.of(
                "unset  null",
                "cents 0 " + Long.MIN_VALUE,
                "cents 1 0",
                "cents 2 7",
                "owner  {\"age\":40,\"name\":\"ann\"}",
                "notes 1 \"a\"",
                "notes 3 \"c\""));
    PRICES.forEach((key, price) -> expected.add("prices " + key + " " + price));
    assertThat(export.lines("element", "bank"))
        .map(
            it ->
                "%s %s%s %s"
                    .formatted(
                        it.get("data").asText(),
                        it.path("position").asText(),
                        it.path("key").asText(),
                        it.get("value")))
        .isEqualTo(expected);
    assertThat(export.lines("block", "bank")).isEmpty();
    assertThat(export.lines("held", "bank")).hasSize(1);
  }

  /** Leaves the last transaction as a power cut can: committed, and none of it applied. */
  private static void takeBackTheCells(Surgery s) throws IOException {
    int changed = 0;
    try (Surgery old = new Surgery(before, Files.createDirectory(s.file.resolveSibling("old")))) {
      for (int cell = 0; cell < s.blocks.shape(log(s)).cells(); cell += 2) {
        long target = s.blocks.read(log(s), cell);
        if (Word.tag(target) < s.blocks.shape(target).cells()) {
          long at = offset(target, Word.tag(target));
          changed += old.load(at) == s.load(at) ? 0 : 1;
          s.store(at, old.load(at));
        }
      }
    }
    assertThat(changed).isEqualTo(4);
  }

  private void assertFinds(String problem, Consumer<Surgery> damage) throws IOException {
    try (Surgery surgery = new Surgery(killed, folder)) {
      damage.accept(surgery);
      assertThat(Cli.run("verify", surgery.file).exits(1).out()).contains(problem);
    }
  }

  /** Swaps the cells of a node's first two places, in the row that begins at {@code first}. */
  private static void swap(Surgery s, long node, int first) {
    int one = first + slot(s, node, 0);
    int other = first + slot(s, node, 1);
    s.store(node, one, s.blocks.read(node, other));
    s.store(node, other, s.blocks.read(node, one));
  }

  private static void flip(Surgery s, int... cellsOfRoot) {
    for (int cell : cellsOfRoot) {
      s.store(s.root("bank"), cell, s.blocks.read(s.root("bank"), cell) ^ 8);
    }
  }

  private static void mend(Surgery s, int... cellsOfRoot) {
    for (int cell : cellsOfRoot) {
      s.store(s.root("bank"), cell, s.blocks.read(s.root("bank"), cell));
    }
  }

  private static long log(Surgery s) {
    return s.along(s.root("bank"), 1);
  }

  private static long data(Surgery s, String name) {
    long entry = s.blocks.read(s.root("bank"), 1);
    while (!Codec.STRING.decode(s.blocks.payload(entry)).endsWith("\n" + name)) {
      entry = s.along(entry, 1);
    }
    return s.blocks.read(entry, 1);
  }

  private static long top(Surgery s) {
    return s.along(data(s, "prices"), 1);
  }

  private static long leaf(Surgery s) {
    long node = top(s);
    while (s.blocks.shape(node).cells() > SEPARATORS) {
      node = s.blocks.read(node, LINKS + slot(s, node, 0));
    }
    return node;
  }

  private static long order(Surgery s, long node) {
    return s.blocks.read(node, 0);
  }

  private static int slot(Surgery s, long node, int place) {
    return (int) (order(s, node) >>> (4 + 4 * place)) & 15;
  }

  private static Pool open(Path file) {
    return Pool.builder(file).durability(Durability.PROCESS_SAFE).open();
  }
}
