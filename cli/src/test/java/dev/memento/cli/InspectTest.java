package dev.memento.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.memento.Durability;
import dev.memento.Memento;
import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@SuppressWarnings("memento")
class InspectTest {
  /** An escape sequence, a bell, a line break, C1's CSI, a bidi override, a lone surrogate. */
  static final String NASTY =
      "a\u001b[31m\u0007\n\u009b" + (char) 0x202e + (char) 0xd800 + "\u007f\"\\é";

  @TempDir Path folder;

  static void assertIsPlainText(String output) {
    assertThat(output.replace("\n", "").replace("\r", "")).matches("[ -~é]*");
  }

  @Test
  void givesTheSizesThatThePoolDoes() throws IOException {
    Sample sample = Sample.create(folder, Durability.PROCESS_SAFE);
    JsonNode report = Cli.run("inspect", "--json", sample.killed()).exits(0).json();
    Map<String, String> collections = new HashMap<>();
    report
        .get("collections")
        .forEach(
            it ->
                collections.put(
                    it.get("name").asText(), it.get("kind").asText() + " " + it.get("size")));
    assertThat(collections)
        .containsEntry("COMBINING", "queue 100")
        .containsEntry("stack", "stack 100")
        .containsEntry("set", "set 100")
        .containsEntry("map", "map 100")
        .containsEntry("long", "long 1")
        .containsEntry("pile", "structure 1");
    assertThat(report.get("medium").asText()).isEqualTo("ordinary file");
    assertThat(report.get("state").asText()).isEqualTo("crashed-this-boot");
    assertThat(report.get("fileBytes").asLong()).isEqualTo(Files.size(sample.killed()));
    try (Pool pool = open(sample.killed())) {
      assertThat(report.get("usedBytes").asLong()).isEqualTo(pool.stats().usedBytes());
      assertThat(collections.keySet()).isEqualTo(pool.collections().keySet());
    }
    assertThat(Cli.run("inspect", sample.closed()).exits(0).out())
        .contains("closed cleanly", "queue (COMBINING)", "\"pile\" version 3")
        .contains("\"worker\": operation 5 is finished");
  }

  @Test
  void drawsAnUnfinishedOperation() {
    Path file = folder.resolve("shop.pool");
    try (Pool pool = open(file)) {
      var inbox = PersistentQueue.open(pool, "inbox", Codec.LONG);
      var gone = PersistentLong.open(pool, "gone");
      Structure own = pool.structure("own", new Kind("own", 1, ""), it -> it.allocate(Shape.BYTES));
      pool.worker("idle").close();
      stop(pool, "quitter", m -> {}).abandon();
      stop(
          pool,
          "settler",
          m -> {
            inbox.poll(m.at("take"));
            gone.set(1, m.at("note"));
            look(own, "glance", m.at("glance"));
            look(own, "x", m.at("secret"));
            m.at("loop")
                .repeat(
                    3,
                    (i, each) -> {
                      inbox.offer(1L, each.at("first"));
                      if (i == 2) {
                        throw new IllegalStateException("stop");
                      }
                      inbox.size(each.at("second"));
                    });
          });
      pool.drop("gone");
    }
    assertThat(Cli.run("inspect", file).exits(0).out())
        .endsWith(
            """
            3 workers
              "idle": no operation yet
              "quitter": operation 7 is abandoned
              "settler": operation 7 is unfinished
                |- "take": 1. poll on "inbox"
                |- "note": 2. set on a dropped collection
                |- "glance": 3. glance on "own"
                |- "secret": 4. a step whose name hashes to 120 on "own"
                `- "loop": 6. carryLong = 2
                   `- "each"
                      |- "second": 5. size on "inbox" (an earlier round)
                      `- "first": 7. offer on "inbox"
            """);
    JsonNode take = Cli.run("inspect", "--json", file).json().at("/workers/2/steps/children/0");
    assertThat(take.get("label").asText()).isEqualTo("take");
    assertThat(take.at("/step/kind").asText()).isEqualTo("poll");
    assertThat(take.at("/step/target").asText()).isEqualTo("inbox");
  }

  @Test
  void storedTextStaysText() throws IOException {
    Path file = folder.resolve("nasty.pool");
    try (Pool pool = open(file)) {
      Structure own =
          pool.structure(
              NASTY, new Kind(NASTY, 1, NASTY), it -> it.allocate(Shape.BYTES, new byte[8]));
      stop(pool, NASTY, m -> look(own, NASTY, m.at(NASTY)));
    }
    String text = Cli.run("inspect", file).exits(0).out();
    assertIsPlainText(text);
    assertThat(text)
        .contains("\"a\\u001B[31m\\u0007\\u000A\\u009B\\u202E\\uD800\\u007F\\\"\\\\é\"");
    Cli json = Cli.run("inspect", "--json", file).exits(0);
    assertIsPlainText(json.out());
    assertThat(json.json().at("/workers/0/steps/children/0/step/target").asText()).isEqualTo(NASTY);
    try (Surgery surgery = new Surgery(file, folder)) {
      long worker = surgery.image.workers().get(0).root();
      surgery.store(worker, 3, 1); // The library's message about this names the worker.
      surgery.flipPayload(surgery.root(NASTY));
      for (String command : CommandLineTest.COMMANDS) {
        Cli run = Cli.run(command, surgery.file).exits(1);
        assertIsPlainText(run.out() + run.err());
      }
    }
  }

  private static Pool open(Path file) {
    return Pool.builder(file).durability(Durability.PROCESS_SAFE).open();
  }

  private static void look(Structure structure, String name, Memento m) {
    m.step(
        structure,
        name,
        step -> {
          step.record(0, Word.NULL);
          return true;
        });
  }

  /** Leaves a worker's operation 7 unfinished. */
  private static Worker stop(Pool pool, String name, Consumer<Memento> steps) {
    Worker worker = pool.worker(name);
    assertThatThrownBy(
            () ->
                worker.run(
                    7,
                    m -> {
                      steps.accept(m);
                      throw new IllegalStateException("stop");
                    }))
        .hasMessage("stop");
    return worker;
  }
}
