package dev.memento.cli;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.cli.output.Lines;
import dev.memento.cli.output.Progress;
import dev.memento.cli.output.Streams;
import dev.memento.cli.output.TerminalProgress;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.internal.heap.Sealed;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What all commands have in common. */
class CommandLineTest {
  static final List<String> COMMANDS = List.of("inspect", "verify", "export", "compact");
  private static final int VERSION = 8;
  private static final int STATE = 24;

  private static Sample logged;
  private static Sample mapped;
  @TempDir Path folder;

  @BeforeAll
  static void createPools(@TempDir Path one, @TempDir Path other) throws IOException {
    logged = Sample.create(one, Durability.BUFFERED);
    mapped = Sample.create(other, Durability.PROCESS_SAFE);
  }

  @ParameterizedTest
  @FieldSource("COMMANDS")
  void helpsAndRejectsWrongUsage(String command) {
    assertThat(Cli.run(command, "--help").exits(0).out())
        .contains("memento " + command, "--json", "Exit codes", "in use");
    assertThat(Cli.run(command).exits(2).err()).contains("POOL");
    assertThat(Cli.run(command, "--\u001b[2J", "x").exits(2).err())
        .contains("--\\u001B[2J")
        .doesNotContain("\u001b[2J");
  }

  @ParameterizedTest
  @FieldSource("COMMANDS")
  void saysWhyAFileIsNoPool(String command) throws IOException {
    Path absent = folder.resolve("absent\u0007");
    assertThat(Cli.run(command, absent).exits(3).err()).contains("absent\\u0007: no such file");
    assertThat(absent).doesNotExist();
    assertThat(Cli.run(command, folder).exits(3).err()).contains("it is a folder");
    Path file = Files.createFile(folder.resolve("file"));
    assertThat(Cli.run(command, file).exits(3).err()).contains("no pool yet");
    assertThat(file).isEmptyFile();
    for (int length : new int[] {1, 100, 1 << 20}) {
      Files.writeString(file, "x".repeat(length));
      assertThat(Cli.run(command, file).exits(1).err()).contains("not a Memento pool");
    }
    Files.write(file, new byte[1 << 20]);
    assertThat(Cli.run(command, file).exits(1).err()).contains("starts with zeros");
    try (Surgery surgery = new Surgery(mapped.closed(), folder)) {
      surgery.store(VERSION, Sealed.word(VERSION, 2));
      assertThat(Cli.run(command, surgery.file).exits(3).err()).contains("format version 2");
    }
  }

  @ParameterizedTest
  @FieldSource("COMMANDS")
  void refusesAPoolThatIsInUse(String command) {
    Path file = folder.resolve("busy.pool");
    try (Pool pool = Pool.builder(file).durability(Durability.PROCESS_SAFE).open()) {
      Cli refusal = Cli.run(command, "--json", file).exits(4);
      assertThat(refusal.err()).contains("in use");
      assertThat(refusal.json().get("error").asText()).isEqualTo("in-use");
      assertThat(pool.collections()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"inspect", "verify", "export"})
  void readsAKilledPoolWithoutWriting(String command) throws IOException {
    Path file = Files.copy(logged.killed(), folder.resolve("read-only.pool"));
    FileTime old = FileTime.fromMillis(0);
    Files.setLastModifiedTime(file, old);
    assertThat(file.toFile().setReadOnly()).isTrue();
    Cli run = Cli.run(command, "--json", file).exits(0);
    assertThat(Cli.parse(run.out().lines().findFirst().orElseThrow()).get("logBytes").asLong())
        .isPositive();
    assertThat(Files.mismatch(file, logged.killed())).isEqualTo(-1);
    assertThat(Files.getLastModifiedTime(file)).isEqualTo(old);
  }

  @Test
  void underAnotherBootNoBlockIsTakenOnARecordsWord() throws IOException {
    Path file = folder.resolve("held.pool");
    Path killed = folder.resolve("held-killed.pool");
    try (Pool pool = Pool.builder(file).durability(Durability.PROCESS_SAFE).open()) {
      var queue = PersistentQueue.open(pool, "queue", Codec.LONG);
      queue.add(1L);
      Worker.Run<IOException> stopping =
          m -> {
            queue.poll(m);
            throw new IOException("unfinished");
          };
      assertThatThrownBy(() -> pool.worker("taker").run(0, stopping)).hasMessage("unfinished");
      Files.copy(file, killed);
    }
    try (Surgery surgery = new Surgery(killed, folder)) {
      assertThat(Cli.run("export", surgery.file).exits(0).numbers("held", "queue"))
          .containsExactly(1L);
      surgery.store(STATE, Sealed.word(STATE, surgery.load(STATE) ^ 0x100));
      assertThat(Cli.run("export", surgery.file).exits(0).lines("held")).isEmpty();
    }
  }

  @Test
  void warnsOfAnotherBootAndWillNotHideIt() throws IOException {
    try (Surgery surgery = new Surgery(mapped.killed(), folder)) {
      surgery.store(STATE, Sealed.word(STATE, surgery.load(STATE) ^ 0x100));
      assertThat(Cli.run("inspect", surgery.file).exits(0).out()).contains("salvage()");
      assertThat(Cli.run("verify", surgery.file).exits(0).out()).contains("salvage()");
      Cli export = Cli.run("export", surgery.file).exits(0);
      assertThat(export.err()).contains("salvage()");
      assertThat(export.numbers("element", "set")).hasSize(Sample.SIZE);
      assertThat(export.lines("pool").get(0).get("state").asText()).isEqualTo("crashed-other-boot");
      assertThat(Cli.run("compact", surgery.file).exits(3).err()).contains("salvage()");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"inspect", "verify", "export"})
  void failsIfItsOutputCannotBeWritten(String command) throws IOException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    var err = new ByteArrayOutputStream();
    Streams streams =
        new Streams(closed, new PrintStream(err, true, UTF_8), UTF_8, false, () -> Progress.NONE);
    assertThat(Main.run(streams, command, "--json", mapped.closed().toString())).isEqualTo(3);
    assertThat(err.toString(UTF_8)).contains("Stream closed").hasLineCount(1);
  }

  @Test
  void showsABarOnlyOnLongWorkAndWipesIt() {
    assertThat(drawn(Duration.ofHours(1))).isEmpty();
    assertThat(drawn(Duration.ZERO))
        .contains("Copying", "50%")
        .doesNotContain("\n")
        .endsWith(" \r");
    assertThat(Streams.standard().progress().get()).isSameAs(Progress.NONE);
  }

  @Test
  void escapesWhatTheTerminalsCharsetLacks() {
    var out = new ByteArrayOutputStream();
    new Lines(out, US_ASCII).add("é😀");
    new Lines(out, UTF_8).add("é😀");
    assertThat(out.toString(UTF_8).lines()).containsExactly("\\u00E9\\uD83D\\uDE00", "é😀");
  }

  private static String drawn(Duration delay) {
    var terminal = new ByteArrayOutputStream();
    try (Progress bar = new TerminalProgress(new PrintStream(terminal, true, UTF_8), delay)) {
      bar.begin("Copying", 8 << 20);
      bar.advance(4 << 20);
    }
    return terminal.toString(UTF_8);
  }
}
