package dev.memento.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.memento.cli.output.Progress;
import dev.memento.cli.output.Streams;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Stream;

/** One run of the command line in this JVM. */
public record Cli(int status, String out, String err) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Runs a command, which must fail in no unforeseen way. */
  public static Cli run(Object... args) {
    Cli result = watching(Progress.NONE, args);
    assertThat(result.err).doesNotContain("a bug", "Exception", "out of memory");
    return result;
  }

  static Cli watching(Progress progress, Object... args) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    Streams streams =
        new Streams(out, new PrintStream(err, true, UTF_8), UTF_8, false, () -> progress);
    int status = Main.run(streams, Stream.of(args).map(String::valueOf).toArray(String[]::new));
    return new Cli(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Asserts the exit code. */
  public Cli exits(int expected) {
    assertThat(status)
        .as(() -> err + out.substring(0, Math.min(out.length(), 2000)))
        .isEqualTo(expected);
    return this;
  }

  /** Returns the output, which must be one line of JSON. */
  public JsonNode json() {
    assertThat(out).hasLineCount(1);
    return parse(out);
  }

  /** Returns an export's lines of one type. */
  public List<JsonNode> lines(String type) {
    return out.lines()
        .filter(it -> it.startsWith("{\"type\":\"" + type + '"'))
        .map(Cli::parse)
        .toList();
  }

  /** Returns an export's lines of one type in one collection. */
  public List<JsonNode> lines(String type, String collection) {
    return lines(type).stream()
        .filter(it -> it.get("collection").asText().equals(collection))
        .toList();
  }

  /** Returns the values in those. */
  public List<Long> numbers(String type, String collection) {
    return lines(type, collection).stream().map(it -> it.get("value").longValue()).toList();
  }

  static JsonNode parse(String line) {
    try {
      return JSON.readTree(line);
    } catch (JsonProcessingException e) {
      throw new AssertionError(line, e);
    }
  }
}
