package dev.memento.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.memento.Durability;
import dev.memento.Memento;
import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.cli.output.Progress;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.error.PoolInUseException;
import dev.memento.internal.pool.Engine;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(OS.WINDOWS)
@SuppressWarnings("memento")
class CompactTest {
  private static final String FIRST = "first".repeat(20_000);
  private static final List<String> STAGES =
      List.of(
          "Tracing",
          "Checking",
          "Copying",
          "half copied",
          "Tracing",
          "Checking",
          "Renaming",
          "Syncing");

  @TempDir Path folder;
  @TempDir Path elsewhere;
  private Path file;

  /** Leaves an operation that has taken a large element, and only its record holds that. */
  @BeforeEach
  void createPool() {
    file = folder.resolve("shop.pool");
    try (Pool pool = open(file);
        Worker worker = pool.worker("mover")) {
      var ballast = PersistentQueue.open(pool, "ballast", Codec.BYTES);
      ballast.addAll(Stream.generate(() -> new byte[100_000]).limit(10).toList());
      PersistentQueue.open(pool, "from", Codec.STRING).addAll(List.of(FIRST, "second"));
      assertThatThrownBy(() -> worker.run(3, m -> move(pool, true, m))).hasMessage("stop");
      pool.drop("ballast");
    }
  }

  @Test
  void shrinksTheFileAndKeepsTheUnfinishedOperation() throws IOException {
    long before = Files.size(file);
    assertThat(Cli.run("export", file).lines("held", "from").get(0).get("value").asText())
        .isEqualTo(FIRST);
    JsonNode result = Cli.run("compact", "--json", file).exits(0).json();
    assertThat(result.get("bytesBefore").asLong()).isEqualTo(before);
    assertThat(result.get("bytesAfter").asLong())
        .isEqualTo(Files.size(file))
        .isLessThan(before / 2);
    assertThat(list(folder)).containsExactly(file);
    assertResumesOnce(file);
  }

  @Test
  void leavesACompactFileAlone() throws IOException {
    Cli.run("compact", file).exits(0);
    Object identity = Files.getAttribute(file, "unix:ino");
    assertThat(Cli.run("compact", file).exits(0).out()).contains("left as it is");
    assertThat(Files.getAttribute(file, "unix:ino")).isEqualTo(identity);
  }

  @Test
  void takesInTheLogOfAKilledPool() throws IOException {
    Sample sample = Sample.create(elsewhere, Durability.BUFFERED);
    String before = Cli.run("export", sample.killed()).exits(0).lines("element").toString();
    Cli.run("compact", sample.killed()).exits(0);
    assertThat(Cli.run("export", sample.killed()).lines("element")).hasToString(before);
  }

  @Test
  void aKillAtAnyStageLeavesAWholePoolAndTheNextRunTidiesUp() throws IOException {
    List<String> stages = new ArrayList<>();
    List<Path> remains = new ArrayList<>();
    Progress killer =
        atEachStage(
            stage -> {
              stages.add(stage);
              remains.add(copyFolder(elsewhere.resolve("kill " + stages.size())));
            });
    Cli.watching(killer, "compact", file).exits(0);
    assertThat(stages).isEqualTo(STAGES);
    assertThat(remains).map(it -> list(it).size()).containsExactly(1, 1, 2, 2, 2, 2, 2, 1);
    for (Path left : remains) {
      Path pool = left.resolve(file.getFileName());
      Cli.run("verify", pool).exits(0);
      Cli.run("compact", pool).exits(0);
      assertThat(list(left)).containsExactly(pool);
      assertResumesOnce(pool);
    }
  }

  @Test
  void aFailureBeforeTheRenamingChangesNothing() throws IOException {
    byte[] before = Files.readAllBytes(file);
    for (int stage = 0; stage < STAGES.indexOf("Syncing"); stage++) {
      int[] left = {stage};
      Progress failing =
          atEachStage(
              any -> {
                if (left[0]-- == 0) {
                  throw new UncheckedIOException(new IOException("No space left on device"));
                }
              });
      assertThat(Cli.watching(failing, "compact", file).exits(3).err()).contains("No space");
      assertThat(list(folder)).containsExactly(file);
      assertThat(file).hasBinaryContent(before);
    }
  }

  @Test
  void aCopyThatGoesWrongNeverTakesThePoolsPlace() throws IOException {
    byte[] before = Files.readAllBytes(file);
    Progress saboteur =
        atEachStage(
            stage -> {
              if (stage.equals("Tracing") && list(folder).size() == 2) {
                zeroHeap(list(folder).get(0));
              }
            });
    assertThat(Cli.watching(saboteur, "compact", file).exits(3).err()).contains("does not match");
    assertThat(file).hasBinaryContent(before);
  }

  @Test
  void nobodyCanOpenThePoolAtAnyStage() {
    List<String> refused = new ArrayList<>();
    Progress opener =
        atEachStage(
            stage -> {
              assertThatThrownBy(() -> open(file)).isInstanceOf(PoolInUseException.class);
              refused.add(stage);
            });
    Cli.watching(opener, "compact", file).exits(0);
    assertThat(refused).isEqualTo(STAGES);
  }

  @Test
  void followsLinksAndKeepsPermissions() throws IOException {
    var permissions = PosixFilePermissions.fromString("rw-rw--w-");
    Files.setPosixFilePermissions(file, permissions);
    Path link = Files.createSymbolicLink(elsewhere.resolve("link"), file);
    assertThat(Cli.run("compact", link).exits(0).out()).contains("compacted from");
    assertThat(Files.readSymbolicLink(link)).isEqualTo(file);
    assertThat(Files.getPosixFilePermissions(file)).isEqualTo(permissions);
    assertThat(list(elsewhere)).containsExactly(link);
    Files.delete(link);
  }

  @Test
  void refusesToPartHardLinks() throws IOException {
    Files.createLink(folder.resolve("twin"), file);
    assertThat(Cli.run("compact", file).exits(3).err()).contains("2 hard links");
  }

  @Test
  void refusesADamagedPool() throws IOException {
    try (Surgery surgery = new Surgery(file, elsewhere)) {
      surgery.flipPayload(surgery.name("from").entry());
      byte[] before = Files.readAllBytes(surgery.file);
      assertThat(Cli.run("compact", surgery.file).exits(1).err()).contains("damaged", "offset");
      assertThat(surgery.file).hasBinaryContent(before);
    }
  }

  @Test
  void refusesAReferenceInAField() {
    try (Pool pool = open(file)) {
      pool.structure(
          "knot",
          new Kind("knot", 1, ""),
          step -> {
            long root = step.allocate(new Shape(0, 0, 1));
            step.initializeField(root, 0, root);
            return root;
          });
    }
    assertThat(Cli.run("compact", file).exits(3).err()).contains("\"knot\"", "in a field");
  }

  @Test
  void refusesAReferenceAsARecordsValue() {
    try (Pool pool = open(file);
        Worker worker = pool.worker("knotter")) {
      Structure knot =
          pool.structure("knot", new Kind("knot", 1, ""), it -> it.allocate(Shape.BYTES));
      worker.run(
          0,
          m ->
              m.step(
                  knot,
                  "tie",
                  step -> {
                    step.record(knot.root(), Word.NULL);
                    return true;
                  }));
    }
    assertThat(Cli.run("compact", file).exits(3).err()).contains("value of the record");
  }

  private static void move(Pool pool, boolean stop, Memento m) {
    String element = PersistentQueue.open(pool, "from", Codec.STRING).poll(m.at("take"));
    PersistentLong.open(pool, "moved").addAndGet(1, m.at("count"));
    if (stop) {
      throw new IllegalStateException("stop");
    }
    PersistentQueue.open(pool, "to", Codec.STRING).offer(element, m.at("give"));
  }

  private static void assertResumesOnce(Path file) {
    try (Pool pool = open(file);
        Worker worker = pool.worker("mover")) {
      var ballast = PersistentQueue.open(pool, "ballast", Codec.BYTES);
      ballast.addAll(Stream.generate(() -> new byte[100_000]).limit(10).toList());
      assertThat(worker.hasUnfinished()).isTrue();
      worker.run(3, m -> move(pool, false, m));
      assertThat(PersistentQueue.open(pool, "from", Codec.STRING)).containsExactly("second");
      assertThat(PersistentQueue.open(pool, "to", Codec.STRING)).containsExactly(FIRST);
      assertThat(PersistentLong.open(pool, "moved").get()).isOne();
    }
  }

  private static Progress atEachStage(Consumer<String> action) {
    return new Progress() {
      private long untilHalf = Long.MAX_VALUE;

      @Override
      public void begin(String phase, long bytes) {
        untilHalf = phase.equals("Copying") ? bytes / 2 : Long.MAX_VALUE;
        action.accept(phase);
      }

      @Override
      public void advance(long bytes) {
        untilHalf -= bytes;
        if (untilHalf < 0) {
          untilHalf = Long.MAX_VALUE;
          action.accept("half copied");
        }
      }
    };
  }

  private static Pool open(Path file) {
    return Pool.builder(file).durability(Durability.PROCESS_SAFE).open();
  }

  private static void zeroHeap(Path file) {
    try (var out = new RandomAccessFile(file.toFile(), "rw")) {
      out.seek(Engine.HEAP);
      out.write(new byte[4096]);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Path copyFolder(Path target) {
    try {
      Files.createDirectory(target);
      for (Path each : list(folder)) {
        Files.copy(each, target.resolve(each.getFileName()));
      }
      return target;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Path> list(Path folder) {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
