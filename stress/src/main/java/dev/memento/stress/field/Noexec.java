package dev.memento.stress.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.stress.harness.Jvm;
import dev.memento.stress.harness.Mode;
import dev.memento.stress.harness.Trial;
import dev.memento.stress.harness.Verify;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** Kills a program whose temporary folder is mounted noexec, while it loads the shim elsewhere. */
@Command(name = "field noexec")
final class Noexec extends FieldCheck {
  private static final int KILLS = 20;
  private static final String ORDINARY = "ordinary files work";
  private static final String ALL = "persistent memory works";

  @Override
  public String run(Trial trial) throws IOException, InterruptedException {
    Path temp = Files.createDirectory(trial.folder().resolve("temp"));
    List<String> args = Stream.of(trial.folder(), trial.seed()).map(String::valueOf).toList();
    ProcessBuilder child = Jvm.child(trial.folder(), Children.QUICK_START, Noexec.class, args);
    return Children.summary(Children.onTmpfs(temp, "noexec", child), trial);
  }

  /** Takes the trial's folder and seed. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path folder = Path.of(args[0]);
    Path temp = folder.resolve("temp");
    Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
    String advised = output(start(folder, List.of()));
    Verify.that(
        advised.startsWith(ORDINARY) && advised.contains("set -Dmemento.native.dir"), advised);

    List<String> setting = List.of("-Dmemento.native.dir=" + elsewhere);
    SplittableRandom random = new SplittableRandom(Long.parseLong(args[1]));
    int whileUnpacked = 0;
    for (int kill = 1; kill <= KILLS; kill++) {
      List<Path> earlier = list(elsewhere);
      Process victim = start(folder, setting);
      while (victim.isAlive() && earlier.containsAll(list(elsewhere))) {
        LockSupport.parkNanos(1_000_000);
      }
      Thread.sleep(20 + random.nextInt(200));
      victim.destroyForcibly().waitFor();
      List<Path> left = list(elsewhere);
      Verify.that(left.size() <= 2 && list(temp).isEmpty(), "Files pile up", left, list(temp));
      whileUnpacked += earlier.containsAll(left) ? 0 : 1;
      System.out.println(kill + " kills");
    }
    String last = output(start(folder, setting));
    Verify.that(last.contains(ALL), last);
    Verify.equal("What is left", list(elsewhere), List.of());
    Verify.that(whileUnpacked > 0, "No kill met the unpacked shim");
    System.out.printf("%d kills, %d with the shim unpacked, left no file%n", KILLS, whileUnpacked);
  }

  private static Process start(Path folder, List<String> setting) throws IOException {
    List<String> flags = new ArrayList<>(Children.QUICK_START);
    flags.addAll(setting);
    List<String> args = List.of(folder.resolve("noexec.pool").toString());
    return Jvm.child(folder.resolve("temp"), flags, Program.class, args).start();
  }

  private static String output(Process program) throws IOException {
    program.getOutputStream().close();
    return new String(program.getInputStream().readAllBytes(), UTF_8);
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  /** Uses a pool in each mode, the one that needs the shim last, and waits for its input's end. */
  static final class Program {
    private Program() {}

    public static void main(String[] args) throws IOException {
      for (Mode mode : Mode.values()) {
        if (mode == Mode.EMULATED_PMEM) {
          System.out.println(ORDINARY);
        }
        try (Pool pool = mode.open(Path.of(args[0]))) {
          PersistentLong.open(pool, "runs").addAndGet(1);
        }
      }
      System.out.println(ALL);
      System.in.read();
    }
  }
}
