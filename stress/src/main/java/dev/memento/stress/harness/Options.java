package dev.memento.stress.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options of the whole run, and of each check when it runs alone. */
public final class Options {
  /** The default budget for all checks together. */
  public static final Duration WHOLE_RUN = Duration.ofMinutes(2);

  /** The default budget for one check alone. */
  static final Duration ONE_CHECK = Duration.ofMinutes(1);

  @Option(
      names = "--time",
      paramLabel = "TIME",
      converter = Time.class,
      description = "The budget, such as 45s, 10m or 2h. Default: 2m for all checks, 1m for one.")
  private @Nullable Duration time;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description =
          "Fixes the values and the planned crashes, but not the timing. Default: random.")
  long seed = ThreadLocalRandom.current().nextLong(1_000_000_000);

  @Option(
      names = "--dir",
      paramLabel = "FOLDER",
      converter = Folder.class,
      description = "Where to put the pools. Default: the temporary folder.")
  Path folder = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  /** Returns the budget that was asked for, or else {@code usual}. */
  public Duration timeOr(Duration usual) {
    return time == null ? usual : time;
  }

  static final class Time implements ITypeConverter<Duration> {
    private static final Pattern FORM = Pattern.compile("([1-9][0-9]{0,4})([smh]?)");

    @Override
    public Duration convert(String text) {
      Matcher parts = FORM.matcher(text);
      if (!parts.matches()) {
        throw new TypeConversionException("'" + text + "' is not a time such as 45s, 10m or 2h");
      }
      long count = Long.parseLong(parts.group(1));
      return switch (parts.group(2)) {
        case "h" -> Duration.ofHours(count);
        case "m" -> Duration.ofMinutes(count);
        default -> Duration.ofSeconds(count);
      };
    }
  }

  static final class Folder implements ITypeConverter<Path> {
    @Override
    public Path convert(String text) {
      Path folder = Path.of(text).toAbsolutePath();
      if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
        throw new TypeConversionException("'" + text + "' is not a writable folder");
      }
      return folder;
    }
  }
}
