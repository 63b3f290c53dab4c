package dev.memento.collections;

import static dev.memento.cli.walk.Blocks.offset;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.memento.Durability;
import dev.memento.cli.Cli;
import dev.memento.cli.Sample;
import dev.memento.cli.Surgery;
import dev.memento.internal.heap.Block;
import dev.memento.internal.pool.Engine;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Breaks one thing at a time, and expects verify to say what and where. */
class InvariantsTest {
  /**
   * One way to damage the sample.
   *
   * @param damage does it, and returns the offset that the finding must have
   */
  record Case(String where, String problem, ToLongFunction<Surgery> damage) {
    @Override
    public String toString() {
      return where + ": " + problem;
    }
  }

  private static final String CAS = "DETECTABLE_CAS";
  private static final long ROOTS = Block.reference(Engine.ROOTS);
  private static final int POSITION = 3;

  private static Sample sample;

  @BeforeAll
  static void createPool(@TempDir Path shared) throws IOException {
    sample = Sample.create(shared, Durability.PROCESS_SAFE);
    Cli.run("verify", sample.closed()).exits(0);
  }

  @ParameterizedTest
  @MethodSource({"heap", "variables", "queues", "stackAndSet", "map"})
  void isFound(Case it, @TempDir Path folder) throws IOException {
    try (Surgery surgery = new Surgery(sample.closed(), folder)) {
      long offset = it.damage.applyAsLong(surgery);
      List<String> findings = new ArrayList<>();
      for (JsonNode finding :
          Cli.run("verify", "--json", surgery.file).exits(1).json().get("findings")) {
        String where = finding.get(finding.get("name").isNull() ? "part" : "name").asText();
        findings.add(where + " " + finding.get("offset") + ": " + finding.get("problem").asText());
      }
      assertThat(findings)
          .anyMatch(
              found ->
                  found.startsWith(it.where + " " + offset + ": ") && found.contains(it.problem));
    }
  }

  static Stream<Case> heap() {
    return Stream.of(
        new Case("pool", "header fails its checksum", s -> s.store(24, 1)),
        new Case("pool", "list of collections is broken", s -> s.store(ROOTS, 0, 0)),
        new Case(
            "pool",
            "list of workers is broken",
            s -> s.store(s.name("worker").entry(), 0, s.name("worker").entry())),
        new Case("pool", "last id", s -> s.store(ROOTS, 2, 1)),
        new Case(
            "pool", "entry of a name is overwritten", s -> s.flipPayload(s.name("set").entry())),
        new Case(
            "pile", "outside the heap", s -> s.store(s.root("pile"), 0, Block.reference(1L << 39))),
        new Case(
            "pile",
            "no block header",
            s -> {
              s.store(offset(s.along(s.root("pile"), 1)), 0);
              return offset(s.root("pile"), 0);
            }),
        new Case(
            "pile",
            "cannot lie there",
            s -> {
              s.store(offset(s.along(s.root("pile"), 1)), Block.header(new Shape(1 << 20, 0, 0)));
              return offset(s.root("pile"), 0);
            }),
        new Case(
            "pile",
            "among its neighbours",
            s -> { // It would overlap the next block.
              long node = offset(s.along(s.root("pile"), 1));
              return s.store(node, Block.header(new Shape(3, 0, 20, true)));
            }),
        new Case(
            "pile",
            "fails its checksum",
            s -> s.flipPayload(s.blocks.read(s.along(s.root("pile"), 1), 2))),
        new Case("pile", "holds a claim", s -> s.store(s.root("pile"), 0, Long.MIN_VALUE + 2)),
        new Case(
            "pile",
            "count is 0, and was 1",
            s -> {
              s.store(s.root("pile"), 0, 0);
              return offset(s.root("pile"));
            }),
        new Case(
            "heap",
            "no link leads there now",
            s -> {
              s.store(s.along(s.root("pile"), 1), 2, 0);
              return offset(s.blocks.read(s.along(s.root("pile"), 1), 2));
            }),
        new Case(
            "heap",
            "free or retired",
            s -> {
              long free = s.image.snapshotOffset().orElseThrow() + (1 << 16);
              s.store(free, Block.header(Shape.BYTES));
              s.store(s.along(s.root("pile"), 1), 0, Block.reference(free));
              return free;
            }),
        new Case(
            "heap", "saved heap fails", s -> s.store(s.image.snapshotOffset().orElseThrow(), 9)),
        new Case(
            "worker",
            "checksum",
            s -> {
              s.store(s.along(s.root("worker"), 1), 9, 1);
              return offset(s.root("worker"));
            }),
        new Case(
            "worker",
            "fails its checksum",
            s -> // The old value, which only the record keeps.
            s.flipPayload(s.image.history(s.name("worker")).steps().get(1).block())));
  }

  static Stream<Case> variables() {
    return Stream.of(
        new Case(
            "long",
            "number is overwritten",
            s -> {
              s.store(s.root("long"), 0, 7);
              return offset(s.root("long"));
            }),
        new Case("huge", "fails its checksum", s -> s.flipPayload(s.along(s.root("huge"), 1))),
        new Case("reference", "link is overwritten", s -> s.store(s.root("reference"), 0, 7)),
        new Case(
            "reference",
            "another kind of block",
            s -> s.store(s.root("reference"), 0, s.root("set"))),
        new Case(
            "reference",
            "another collection",
            s -> s.store(s.root("reference"), 0, s.along(s.root("huge"), 1))));
  }

  static Stream<Case> queues() {
    Stream<Case> ofEach =
        Stream.of(QueueAlgorithm.values())
            .map(Enum::name)
            .flatMap(
                name ->
                    Stream.of(
                        new Case(
                            name, "ends before its tail", s -> s.store(node(s, name, 9), 0, 0)),
                        new Case(
                            name, "follows", s -> s.store(node(s, name, 9), 0, node(s, name, 5))),
                        new Case(
                            name, "follows", s -> s.store(node(s, name, 9), 0, node(s, name, 12))),
                        new Case(
                            name,
                            "not written as",
                            s -> {
                              long link = node(s, name, 10);
                              long signed = (0b101L << 61) | (link & ((1L << 40) - 1));
                              return s.store(
                                  node(s, name, 9),
                                  0,
                                  s.blocks.isSigned(node(s, name, 9), 0) ? link : signed);
                            })));
    return Stream.concat(
        ofEach,
        Stream.of(
            new Case(
                CAS,
                "algorithm is unknown",
                s -> {
                  s.store(s.root(CAS), 9, Checked.word(9));
                  return offset(s.root(CAS));
                }),
            new Case(CAS, "padding", s -> s.store(s.root(CAS), 5, 1)),
            new Case(
                CAS,
                "position is overwritten",
                s -> {
                  s.store(node(s, CAS, 9), POSITION, 0);
                  return offset(node(s, CAS, 9));
                }),
            new Case(
                CAS,
                "beyond the last hole",
                s -> s.store(node(s, CAS, 9), Chain.TAKEN, Word.DELETED)),
            new Case(CAS, "mark is overwritten", s -> s.store(node(s, CAS, 9), Chain.TAKEN, 5)),
            new Case(
                CAS,
                "freed, but not taken",
                s -> s.store(node(s, CAS, 9), Chain.LARGE, Chain.FREED)),
            new Case(
                CAS,
                "before its last hole",
                s -> {
                  long last = node(s, CAS, Sample.SIZE);
                  s.store(
                      s.root(CAS),
                      Chain.LAST_HOLE,
                      Checked.word(Chain.position(s.blocks, last) + 1));
                  return offset(last, Chain.NEXT);
                }),
            new Case(
                "large",
                "as its size demands",
                s -> s.store(node(s, "large", 1), Chain.LARGE, s.along(s.root("reference"), 1)))));
  }

  static Stream<Case> stackAndSet() {
    return Stream.of(
        new Case(
            "stack",
            "height 5 lies under 91",
            s -> s.store(node(s, "stack", 9), 0, node(s, "stack", 95))),
        new Case(
            "stack",
            "ends at height 91",
            s -> s.store(node(s, "stack", 9), 0, TreiberStack.BOTTOM)),
        new Case(
            "stack",
            "height is overwritten",
            s -> {
              s.store(node(s, "stack", 9), 1, 0);
              return offset(node(s, "stack", 9));
            }),
        new Case(
            "set",
            "root is marked",
            s -> s.store(s.root("set"), 0, HarrisList.marked(node(s, "set", 0)))),
        new Case(
            "set", "has led to already", s -> s.store(node(s, "set", 9), 0, node(s, "set", 5))),
        new Case(
            "set",
            "made for another element",
            s -> s.store(node(s, "set", 9), 0, Word.withTag(node(s, "set", 10), 0))),
        new Case(
            "set",
            "out of order",
            s -> {
              s.store(node(s, "set", 1), 0, node(s, "set", 3));
              s.store(node(s, "set", 2), 0, node(s, "set", 4));
              return s.store(node(s, "set", 3), 0, node(s, "set", 2));
            }),
        new Case(
            "set",
            "prefix",
            s -> {
              s.store(node(s, "set", 9), 1, 0);
              return offset(node(s, "set", 9));
            }));
  }

  static Stream<Case> map() {
    return Stream.of(
        new Case(
            "map",
            "settings are overwritten",
            s -> {
              s.store(s.root("map"), 1, 0);
              return offset(s.root("map"));
            }),
        new Case(
            "map",
            "cannot have depth",
            s -> s.store(s.root("map"), 0, Word.withTag(directory(s), 30))),
        new Case("map", "leads to no fork", s -> s.store(directory(s), 0, 0)),
        new Case(
            "map",
            "disagrees with the fork above",
            s -> {
              long first = s.blocks.read(directory(s), 0);
              long older = s.blocks.read(directory(s), 1 << MapLayout.depth(directory(s)));
              s.store(s.blocks.read(older, 0), 1, first);
              return offset(directory(s), 1);
            }),
        new Case(
            "map",
            "first directory",
            s -> {
              long first = directory(s);
              while (MapLayout.depth(first) > 0) {
                first = s.blocks.read(first, 1 << MapLayout.depth(first));
              }
              return s.store(first, 1, 5);
            }),
        new Case(
            "map",
            "cursor",
            s -> {
              int forks = 1 << MapLayout.depth(directory(s));
              s.store(directory(s), forks + 1, forks);
              return offset(directory(s));
            }),
        new Case("map", "link is overwritten", s -> s.store(slot(s, 0, MapSlot::hasItem), 77)),
        new Case(
            "map",
            "count is 99, and was 100",
            s -> {
              s.store(slot(s, 0, MapSlot::hasItem), MapSlot.TOMBSTONE);
              return offset(s.root("map"));
            }),
        new Case(
            "map",
            "mark is not that of its key",
            s -> {
              long at = slot(s, 0, MapSlot::hasItem);
              return s.store(at, MapSlot.of(s.load(at), MapSlot.mark(s.load(at)) ^ 1));
            }),
        new Case(
            "map",
            "wrong segment",
            s -> s.store(slot(s, 0, MapSlot::hasItem), s.load(slot(s, 1, MapSlot::hasItem)))),
        new Case(
            "map",
            "unused slot lies between",
            s -> {
              long at = slot(s, 0, MapSlot::hasItem);
              s.store(at, 0);
              return s.store(slot(s, 0, MapSlot::isUnused), s.load(at));
            }),
        new Case(
            "map",
            "there twice",
            s -> {
              long at = slot(s, 0, MapSlot::hasItem);
              long copy = s.image.snapshotOffset().orElseThrow() + (1 << 16);
              for (int i = 0; i < Block.size(s.load(offset(s.load(at)))); i += Long.BYTES) {
                s.store(copy + i, s.load(offset(s.load(at)) + i));
              }
              long other = slot(s, 0, MapSlot::hasItem, 1);
              return s.store(other, MapSlot.of(Block.reference(copy), MapSlot.mark(s.load(at))));
            }));
  }

  /** Returns a list's node; the one that its root links to is number 0. */
  private static long node(Surgery s, String name, int index) {
    return s.along(s.root(name), index + 1);
  }

  private static long directory(Surgery s) {
    return s.blocks.read(s.root("map"), MapLayout.DIRECTORY);
  }

  private static long slot(Surgery s, int side, LongPredicate wanted) {
    return slot(s, side, wanted, 0);
  }

  /** Returns the offset of a slot in the map's first segment, or in its last. */
  private static long slot(Surgery s, int side, LongPredicate wanted, int skipped) {
    long link = s.blocks.read(directory(s), side * ((1 << MapLayout.depth(directory(s))) - 1));
    while (MapLayout.isFork(link)) {
      link = s.blocks.read(link, side);
    }
    long segment = link;
    return IntStream.range(0, MapLayout.capacity(segment))
        .mapToLong(cell -> offset(segment, cell))
        .filter(at -> wanted.test(s.load(at)))
        .skip(skipped)
        .findFirst()
        .orElseThrow();
  }
}
