package dev.memento.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.memento.error.MementoException;
import dev.memento.error.PoolInUseException;
import dev.memento.internal.file.Child.Job;
import dev.memento.internal.file.FileMedium.Mode;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.medium.Persistence;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Adds what holds for the file itself in every mode: its lock, its space and its release. */
abstract class FileContract extends MediumContract {
  FileContract(Mode mode, Persistence persistence) {
    super(mode, persistence);
  }

  @Test
  void aSecondOpenerByAnyNameIsRefusedAndTheFirstKeepsItsLock() throws Exception {
    Medium earlier = open();
    earlier.close();
    try (Medium first = open()) {
      first.grow(STEP);
      earlier.close();
      Path symbolic = Files.createSymbolicLink(folder.resolve("symbolic"), path);
      Path hard = Files.createLink(folder.resolve("hard"), path);
      for (Path name : List.of(path, symbolic, hard)) {
        for (Mode other : List.of(mode, Mode.PROCESS_SAFE)) {
          assertThatExceptionOfType(PoolInUseException.class)
              .isThrownBy(() -> FileMedium.open(name, other))
              .withMessage(name + " is already open in this process");
        }
      }
      assertLocked();
    }
    assertThat(new Child(Job.OPEN, path, Mode.PROCESS_SAFE).output()).isEqualTo("opened");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLockHeldElsewhereInThisJvmIsNotDropped() throws Exception {
    try (FileChannel holder = FileChannel.open(Files.createFile(path), StandardOpenOption.WRITE)) {
      holder.lock();
      for (int i = 0; i < 5; i++) {
        assertThatExceptionOfType(PoolInUseException.class).isThrownBy(this::open);
      }
      assertThat(Machine.descriptorsIn(folder)).isEqualTo(2);
      assertLocked();
    }
    open().close();
    assertThat(Machine.descriptorsIn(folder)).isZero();
  }

  @Test
  void oneOfTwoJvmsCreatesTheFileAndItsDeathFreesIt() throws Exception {
    List<Process> racers =
        List.of(new Child(Job.HOLD, path, mode).start(), new Child(Job.HOLD, path, mode).start());
    try {
      for (Process racer : racers) {
        assertThat(Child.nextLine(racer)).isEqualTo("ready");
      }
      for (Process racer : racers) {
        racer.getOutputStream().write(0);
        racer.getOutputStream().flush();
      }
      assertThat(List.of(Child.nextLine(racers.get(0)), Child.nextLine(racers.get(1))))
          .containsExactlyInAnyOrder("opened", inUseElsewhere());
      assertThatExceptionOfType(PoolInUseException.class).isThrownBy(this::open);
    } finally {
      for (Process racer : racers) {
        racer.destroyForcibly().waitFor();
      }
    }
    open().close();
  }

  @Test
  void oneOfSeveralThreadsCreatesTheFile() throws Exception {
    List<FutureTask<List<Medium>>> racers = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      racers.add(inBackground(this::openIfFree));
    }
    List<Medium> winners = new ArrayList<>();
    for (FutureTask<List<Medium>> racer : racers) {
      winners.addAll(racer.get());
    }
    assertThat(winners).hasSize(1);
    assertLocked();
    winners.get(0).close();
  }

  private List<Medium> openIfFree() {
    try {
      return List.of(open());
    } catch (PoolInUseException e) {
      return List.of();
    }
  }

  @Test
  void anEarlierInterruptStaysSetAndChangesNothing() throws IOException {
    Thread.currentThread().interrupt();
    try (Medium medium = open()) {
      exercise(medium, STEP);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void aStormOfInterruptsLeavesTheFileOpenAndLocked() throws Exception {
    FutureTask<Medium> work =
        new FutureTask<>(
            () -> {
              for (int round = 1; round <= 30; round++) {
                Thread.interrupted();
                try (Medium medium = open()) {
                  exercise(medium, round * STEP);
                }
              }
              Medium medium = open();
              exercise(medium, 31 * STEP);
              return medium;
            });
    ThreadGroup group = new ThreadGroup("interrupted");
    new Thread(group, work).start();
    while (!work.isDone()) {
      group.interrupt();
      LockSupport.parkNanos(20_000);
    }
    try (Medium medium = work.get()) {
      exercise(medium, 32 * STEP);
      assertLocked();
    }
  }

  @Test
  void aWrongPathIsNamedWithItsCause() throws IOException {
    assertRefused(folder, "it is a folder");
    assertRefused(
        folder.resolve("missing/test.pool"),
        "its folder does not exist: " + folder.resolve("missing"));
    assertRefused(Files.createFile(path).resolve("below"), "");
    assertRefused(
        Files.createSymbolicLink(folder.resolve("link"), folder.resolve("missing/test.pool")),
        "it is a link into a folder that does not exist");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("test.pool", "link");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aReadOnlyFileIsNamedWithItsCause() throws Exception {
    Files.write(path, new byte[] {1});
    assertThat(path.toFile().setReadOnly()).isTrue();
    assertThat(openWithoutPrivilege(path, path))
        .contains(path + ": permission to read and write it is denied");
    assertThat(path).hasBinaryContent(new byte[] {1});
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aReadOnlyFolderIsNamedAsTheCause() throws Exception {
    Path inner = Files.createDirectory(folder.resolve("inner"));
    assertThat(inner.toFile().setReadOnly()).isTrue();
    assertThat(openWithoutPrivilege(inner.resolve("new.pool"), inner))
        .contains("new.pool: permission to create it is denied in " + inner);
    assertThat(inner).isEmptyDirectory();
  }

  private String openWithoutPrivilege(Path file, Path readOnly) throws Exception {
    Child child = new Child(Job.OPEN, file, mode);
    if (Files.isWritable(readOnly)) {
      // The superuser may write anything, except from within a new user namespace.
      assumeTrue(Machine.succeeds("unshare", "-U", "true"));
      child.under("unshare", "-U");
    }
    return child.output();
  }

  /** As any name beyond ASCII is, in a container that sets no locale. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aNameThatTheLocaleCannotSpellWorks() throws IOException {
    path = Path.of(URI.create(folder.toUri() + "%FF.pool"));
    try (Medium medium = open()) {
      exercise(medium, STEP);
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(path);
    }
    assertThat(Files.readAllBytes(path)).hasSize(STEP).startsWith(1);
  }

  @Test
  void oddNamesWork() throws IOException {
    assumeTrue("UTF-8".equals(System.getProperty("sun.jnu.encoding")), "the locale has such names");
    path = Files.createDirectory(folder.resolve("a b%20é")).resolve("풀 😀.pool");
    try (Medium medium = open()) {
      exercise(medium, STEP);
    }
    assertThat(Files.readAllBytes(path)).hasSize(STEP).startsWith(1);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aThousandOpensLeaveNothingBehind() throws IOException {
    open().close();
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    // Kept reachable, so that no collection can do the releasing.
    List<Medium> closed = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      try (Medium medium = open()) {
        closed.add(medium);
        if (i % 100 == 0) {
          medium.grow(medium.size() + STEP);
          assertThat(Machine.mappingsIn(folder)).isPositive();
          assertThat(Machine.descriptorsIn(folder)).isPositive();
        }
        assertThat(openIfFree()).isEmpty();
        assertRefused(folder, "it is a folder");
      }
    }
    assertThat(Machine.mappingsIn(folder)).isZero();
    assertThat(Machine.descriptorsIn(folder)).isZero();
    assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(threads);
    assertThat(closed).hasSize(1000);
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsAnExceptionAndTheSpaceIsGivenBack() throws Exception {
    Child child = new Child(Job.OVERFILL, path, mode);
    if (Machine.succeeds("unshare", "-rm", "mount", "-t", "tmpfs", "x", folder.toString())) {
      // The mount is seen by the child alone, and ends with it.
      String script = "mount -t tmpfs -o size=1m x \"$0\" && exec \"$@\"";
      child.under("unshare", "-rm", "sh", "-c", script, folder.toString());
    } else {
      child.under("sh", "-c", "ulimit -f 2048 && exec \"$@\"", "sh");
    }
    assertThat(child.output()).endsWith("refused at 65536 in a file of 65536\nused 262144");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aKillDuringGrowthLeavesNoUnreservedSpace() throws Exception {
    Process child = new Child(Job.GROW_FAR, path, mode).start();
    while (child.isAlive() && path.toFile().length() < 4 << 20) {
      Thread.sleep(1);
    }
    child.destroyForcibly().waitFor();
    long length = Files.size(path);
    assertThat(length).isGreaterThanOrEqualTo(4 << 20);
    Process stat = new ProcessBuilder("stat", "-c", "%b", path.toString()).start();
    assertThat(Long.parseLong(Child.nextLine(stat)) * 512).isGreaterThanOrEqualTo(length);
    try (Medium medium = open()) {
      medium.grow(length + STEP);
      assertThat(medium.load((length - 8) & -8)).isZero();
    }
  }

  private static void exercise(Medium medium, int size) throws IOException {
    medium.grow(size);
    medium.store(0, 1);
    Flusher flusher = medium.newFlusher();
    flusher.flush(0, 8);
    flusher.fence();
    medium.sync();
  }

  private void assertLocked() throws Exception {
    assertThat(new Child(Job.OPEN, path, Mode.PROCESS_SAFE).output()).isEqualTo(inUseElsewhere());
  }

  private String inUseElsewhere() {
    return PoolInUseException.class.getName() + ": " + path + " is already open in another process";
  }

  private void assertRefused(Path wrong, String reason) {
    assertThatExceptionOfType(MementoException.class)
        .isThrownBy(() -> FileMedium.open(wrong, mode))
        .withMessageContaining(wrong + ": " + reason)
        .withCauseInstanceOf(IOException.class);
  }
}
