package dev.memento.stress.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.code_intelligence.jazzer.Jazzer;
import dev.memento.stress.harness.Check;
import dev.memento.stress.harness.Jvm;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

/** Runs Jazzer on one target, in a JVM of its own. It leaves a failing input in the folder. */
@Command(name = "fuzz")
final class FuzzCheck extends Check {
  private static final Pattern DONE = Pattern.compile("#(\\d+)\\s+DONE\\s+cov: (\\d+)");
  private static final int SECONDS_FOR_AN_INPUT = 20;
  private static final int SECONDS_TO_START = 60;

  /** Jazzer's detectors of injections and the like. Loading them rewrites much of the JDK. */
  private static final String SANITIZERS =
      Stream.of(
              "BigDecimal",
              "ClojureLangHooks",
              "Deserialization",
              "ExpressionLanguageInjection",
              "FilePathTraversal",
              "LdapInjection",
              "NamingContextLookup",
              "OsCommandInjection",
              "ReflectiveCall",
              "RegexInjection",
              "RegexRoadblocks",
              "ScriptEngineInjection",
              "ServerSideRequestForgery",
              "SqlInjection",
              "TemplateInjection",
              "UnsafeSanitizer",
              "XPathInjection",
              "XmlParserSsrfGuidance")
          .map(name -> "com.code_intelligence.jazzer.sanitizers." + name)
          .collect(Collectors.joining(File.pathSeparator));

  private final Target target;
  private final long seconds;
  private final @Nullable Path input;

  /** Takes the time to search for once Jazzer has started, or else the one input to try. */
  FuzzCheck(Target target, Duration time, @Nullable Path input) {
    seconds = Math.max(1, time.toSeconds());
    this.target = target;
    this.input = input;
  }

  @Override
  protected int share() {
    return 1;
  }

  @Override
  public String run(Trial trial) throws IOException, InterruptedException {
    String name = target.name().toLowerCase(Locale.ROOT);
    Path log = trial.folder().resolve("jazzer.log");
    List<String> flags = List.of("-Xmx512m", "-XX:+UseSerialGC");
    Process jazzer =
        Jvm.child(trial.folder(), flags, Jazzer.class, arguments(trial.seed()))
            .redirectOutput(log.toFile())
            .start();
    // Jazzer itself reports an input that hangs.
    long patience = seconds + SECONDS_TO_START + SECONDS_FOR_AN_INPUT;
    for (long waited = 0; !jazzer.waitFor(1, TimeUnit.SECONDS); waited++) {
      if (waited < patience) {
        trial.report(name);
      }
    }
    String output = new String(Files.readAllBytes(log), UTF_8);
    String findings = output.replaceAll("(?m)^(INFO:|#\\d).*\n", "");
    Verify.that(jazzer.exitValue() == 0, "Jazzer failed on the " + name + ":\n" + findings);
    if (input != null) {
      return name + ": " + input;
    }
    Matcher done = DONE.matcher(output);
    Verify.that(done.find(), "Jazzer tried nothing:\n" + findings);
    return "%s: %,d inputs reached %s edges"
        .formatted(name, Long.parseLong(done.group(1)), done.group(2));
  }

  private List<String> arguments(long seed) {
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "--target_class=" + Fuzzer.class.getName(),
                "--target_args=" + target,
                "--instrumentation_includes=dev.memento.**",
                "--instrumentation_excludes=dev.memento.stress.**",
                "--custom_hook_includes=dev.memento.**",
                "--disabled_hooks=" + SANITIZERS,
                "-seed=" + (1 + Math.floorMod(seed, Integer.MAX_VALUE)), // 0 would mean any.
                "-max_total_time=" + seconds,
                "-timeout=" + SECONDS_FOR_AN_INPUT,
                "-len_control=0",
                "-max_len=" + (target == Target.CODEC ? 2048 : 48)));
    if (input != null) {
      arguments.add(input.toAbsolutePath().toString());
    }
    return arguments;
  }
}
