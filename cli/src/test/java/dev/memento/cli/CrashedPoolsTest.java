package dev.memento.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.memento.Durability;
import dev.memento.FilmedMemory;
import dev.memento.Pool;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on what kills and power cuts leave at random writes of two busy workers. */
class CrashedPoolsTest {
  private static final int OPERATIONS = 24;
  private static final int ROUNDS = Integer.getInteger("rounds", 1);

  @TempDir Path folder;
  private final Map<String, String> results = new ConcurrentHashMap<>();
  private int resumed;

  @Test
  void verifyRaisesNoFalseAlarm() throws IOException {
    for (int round = 0; round < ROUNDS; round++) {
      List<Path> frames = film(round, 250);
      assertThat(frames).hasSizeGreaterThan(50);
      for (Path frame : frames) {
        Cli.run("verify", frame).exits(0);
        Files.delete(frame);
      }
    }
  }

  @Test
  void exportAgreesWithRecoveryAndCompactionKeepsEachStepOnce() throws IOException {
    for (int round = 0; round < ROUNDS; round++) {
      for (Path frame : film(-1 - round, 1200)) {
        Cli export = Cli.run("export", frame).exits(0);
        assertThat(Cli.run("compact", "--json", frame).exits(0).json().get("compacted").asBoolean())
            .isTrue();
        try (Pool pool = Pool.builder(frame).durability(Durability.PROCESS_SAFE).open()) {
          Mill mill = new Mill(pool, OPERATIONS);
          assertSame(export, mill);
          export.lines("worker").forEach(worker -> checkLatest(worker, mill));
          Mill.WORKERS.forEach(name -> mill.work(name, (id, result) -> {}));
          mill.assertEachStepWasTakenOnce();
        }
        Cli.run("verify", frame).exits(0);
        Files.delete(frame);
      }
    }
    assertThat(resumed).isPositive();
  }

  /** A finished operation must give the result that it gave before the crash. */
  private void checkLatest(JsonNode worker, Mill mill) {
    String name = worker.get("name").asText();
    String latest = name + worker.get("latestId");
    boolean finished = worker.get("status").asText().equals("finished");
    resumed += worker.get("status").asText().equals("unfinished") ? 1 : 0;
    mill.work(
        name,
        (id, result) ->
            assertThat(!finished || !id.equals(latest) || result.equals(results.get(id))).isTrue());
  }

  private static void assertSame(Cli export, Mill mill) {
    mill.queues.forEach(
        queue ->
            assertThat(export.lines("element", queue.algorithm().name()))
                .map(line -> line.get("value").asText())
                .containsExactlyElementsOf(queue));
    assertThat(export.numbers("element", "set")).containsExactlyElementsOf(mill.set);
    assertThat(export.numbers("element", "stack")).hasSize(mill.stack.size());
    Map<Long, Long> map =
        export.lines("element", "map").stream()
            .collect(
                Collectors.toMap(it -> it.get("key").asLong(), it -> it.get("value").asLong()));
    assertThat(map).isEqualTo(Map.copyOf(mill.map));
  }

  private List<Path> film(long seed, int writesPerFrame) {
    List<Path> frames = new ArrayList<>();
    try (Pool pool = new FilmedMemory(seed, writesPerFrame).open(frame -> save(frame, frames))) {
      Mill mill = new Mill(pool, OPERATIONS);
      var left = CompletableFuture.runAsync(() -> mill.work("left", results::put));
      mill.work("right", results::put);
      left.join();
      mill.assertEachStepWasTakenOnce();
    }
    return frames;
  }

  private void save(byte[] frame, List<Path> frames) {
    try {
      frames.add(Files.write(folder.resolve(frames.size() + ".pool"), frame));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
