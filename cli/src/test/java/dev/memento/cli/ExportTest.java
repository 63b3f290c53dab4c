package dev.memento.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.memento.Durability;
import dev.memento.PersistentReference;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import dev.memento.collections.QueueAlgorithm;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
  record Inner(char letter, QueueAlgorithm choice) {}

  record Everything(
      long least,
      List<Double> doubles,
      float single,
      boolean yes,
      BigDecimal price,
      Instant time,
      UUID id,
      Map<Long, String> names,
      Map<String, Inner> inners,
      String absent) {}

  record Old(String name) {}

  record New(String name, int age) {}

  @TempDir Path folder;

  @Test
  void savesEveryKindInItsOrder() throws IOException {
    Sample sample = Sample.create(folder, Durability.BUFFERED);
    for (Path file : List.of(sample.closed(), sample.killed())) {
      Cli export = Cli.run("export", file).exits(0);
      List<Long> all = Sample.range(0, Sample.SIZE);
      for (QueueAlgorithm algorithm : QueueAlgorithm.values()) {
        assertThat(export.numbers("element", algorithm.name())).isEqualTo(all);
      }
      assertThat(export.numbers("element", "set")).isEqualTo(all);
      assertThat(export.numbers("element", "stack")).hasSameElementsAs(all).startsWith(99L, 98L);
      assertThat(export.numbers("element", "map")).containsExactlyInAnyOrderElementsOf(all);
      assertThat(export.numbers("element", "long")).containsExactly(7L);
      assertThat(export.numbers("element", "huge")).containsExactly(Long.MIN_VALUE);
      assertThat(export.lines("element", "large").get(0).get("value").binaryValue()).hasSize(600);
      assertThat(export.lines("block", "pile")).hasSize(3);
      assertThat(export.out()).contains("\"value\":\"before and after\"").endsWith("\n");
      assertThat(export.lines("summary").get(0).get("complete").asBoolean()).isTrue();
      assertThat(export.err()).isEmpty();
    }
  }

  @Test
  void valuesComeOutExactly() {
    Everything value =
        new Everything(
            Long.MIN_VALUE + 1,
            List.of(Double.NaN, Double.NEGATIVE_INFINITY, -0.0, Double.MIN_VALUE, 0.1),
            0.1f,
            true,
            new BigDecimal("1.50"),
            Instant.ofEpochSecond(1, 1),
            new UUID(1, 2),
            Map.of(5L, "five"),
            Map.of("one", new Inner((char) 0xdc00, QueueAlgorithm.COMBINING)),
            null);
    assertThat(
            export(
                    pool ->
                        PersistentReference.open(pool, "it", Codec.record(Everything.class))
                            .set(value))
                .out())
        .contains(
            """
            "value":{"absent":null,"doubles":["NaN","-Infinity",-0.0,4.9E-324,0.1],\
            "id":"00000000-0000-0001-0000-000000000002",\
            "inners":{"one":{"choice":"COMBINING","letter":"\\uDC00"}},\
            "least":-9223372036854775807,"names":[{"key":5,"value":"five"}],"price":"1.50",\
            "single":0.1,"time":"1970-01-01T00:00:01.000000001Z","yes":true}}
            """);
  }

  @Test
  void everyCharacterComesBackAndNoneActsOnATerminal() {
    StringBuilder all = new StringBuilder();
    IntStream.rangeClosed(0, Character.MAX_VALUE).forEach(c -> all.append((char) c));
    Cli export =
        export(
            pool ->
                PersistentMap.open(pool, "it", Codec.STRING, Codec.STRING)
                    .put(InspectTest.NASTY, all.toString()));
    JsonNode entry = export.lines("element").get(0);
    assertThat(entry.get("key").asText()).isEqualTo(InspectTest.NASTY);
    assertThat(entry.get("value").asText()).isEqualTo(all.toString());
    assertThat(export.out().replace("\n", ""))
        .doesNotContainPattern("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
  }

  @Test
  void goesByTheLatestSchema() {
    Cli export =
        export(
            pool -> {
              PersistentQueue.open(pool, "it", Codec.record(Old.class)).add(new Old("old"));
              PersistentQueue.open(pool, "it", Codec.record(New.class)).add(new New("new", 3));
            });
    assertThat(export.lines("element"))
        .map(line -> line.get("value").toString())
        .containsExactly("{\"age\":0,\"name\":\"old\"}", "{\"age\":3,\"name\":\"new\"}");
  }

  @Test
  void aCodecOfTheUsersOwnGivesBase64() {
    Codec<String> own =
        new Codec<>() {
          @Override
          public byte[] encode(String value) {
            return value.getBytes(UTF_8);
          }

          @Override
          public String decode(byte[] bytes) {
            return new String(bytes, UTF_8);
          }
        };
    Cli export =
        export(
            pool -> {
              PersistentMap.open(pool, "it", own, Codec.INT).put("abc", -1);
              PersistentReference.open(pool, "unset", own);
            });
    assertThat(export.out())
        .contains("\"keyBase64\":\"YWJj\",\"value\":-1}", "\"unset\",\"value\":null}");
  }

  @Test
  void writesChosenCollectionsToANewFileOnly() throws IOException {
    Path pool = Sample.create(folder, Durability.PROCESS_SAFE).closed();
    Path file = folder.resolve("out.jsonl");
    Cli run = Cli.run("export", "--json", "-c", "set", "-c", "long", "-o", file, pool).exits(0);
    assertThat(run.json().get("saved").asInt()).isEqualTo(Sample.SIZE + 1);
    assertThat(new Cli(0, Files.readString(file), "").lines("element")).hasSize(Sample.SIZE + 1);
    assertThat(Cli.run("export", "-o", pool, pool).exits(3).err()).contains("exists already");
    assertThat(Cli.run("export", "-c", "none", pool).exits(3).err()).contains("\"none\"");
    Cli.run("verify", pool).exits(0);
  }

  private Cli export(Consumer<Pool> fill) {
    Path file = folder.resolve("values.pool");
    try (Pool pool = Pool.builder(file).durability(Durability.PROCESS_SAFE).open()) {
      fill.accept(pool);
    }
    return Cli.run("export", file).exits(0);
  }
}
