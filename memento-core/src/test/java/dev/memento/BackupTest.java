package dev.memento;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dev.memento.codec.Codec;
import dev.memento.error.MementoException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BackupTest extends PoolFixture {
  private static final int WORKERS = 3;

  @SuppressWarnings("ImmutableEnumChecker")
  enum Mode {
    POWER_SAFE(it -> it),
    BUFFERED(it -> it.durability(Durability.BUFFERED)),
    SHORT_OF_MEMORY(it -> it.durability(Durability.BUFFERED).memoryLimit(MIB)),
    PROCESS_SAFE(it -> it.durability(Durability.PROCESS_SAFE));

    final UnaryOperator<Pool.Builder> settings;

    Mode(UnaryOperator<Pool.Builder> settings) {
      this.settings = settings;
    }

    Pool open(Path path) {
      return settings.apply(Pool.builder(path)).open();
    }
  }

  /** Two accounts, far apart in the file, and between their updates a block that is replaced. */
  private record Bank(PersistentLong from, PersistentReference<String> note, PersistentLong to) {
    static Bank open(Pool pool) {
      PersistentLong from = PersistentLong.open(pool, "from");
      var ballast = PersistentReference.open(pool, "ballast", Codec.BYTES);
      if (ballast.get() == null) {
        ballast.set(new byte[6 * MIB]);
        for (int i = 0; i < 1500; i++) { // So that the next account is in no slab of the first's.
          PersistentLong.open(pool, "filler " + i);
        }
      }
      return new Bank(
          from,
          PersistentReference.open(pool, "note", Codec.STRING),
          PersistentLong.open(pool, "to"));
    }

    void transfer(Worker worker) {
      long id = worker.nextId();
      worker.run(
          id,
          m -> {
            from.addAndGet(-1, m.at("take"));
            note.set("#".repeat((int) (id * 997 % 20_000)), m.at("note"));
            to.addAndGet(1, m.at("give"));
          });
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCopyMadeUnderLoadHasEachOperationExactlyOnce(Mode mode) throws Exception {
    Bank.open(pool);
    reopen(() -> mode.open(file));
    Bank bank = Bank.open(pool);
    AtomicLong returned = new AtomicLong();
    AtomicBoolean stop = new AtomicBoolean();
    List<Task<Void>> load = new ArrayList<>();
    for (int i = 0; i < WORKERS; i++) {
      Worker worker = pool.worker("w" + i);
      load.add(
          Task.start(
              () -> {
                while (!stop.get()) {
                  bank.transfer(worker);
                  returned.incrementAndGet();
                }
                return null;
              }));
    }
    long[] before = new long[2];
    try {
      for (int i = 0; i < before.length; i++) {
        for (long seen = returned.get(); returned.get() < seen + 50; ) {
          Thread.sleep(1);
        }
        before[i] = returned.get();
        pool.backup(folder.resolve("backup-" + i));
      }
    } finally {
      stop.set(true);
    }
    for (Task<Void> task : load) {
      task.join();
    }
    assertThat(bank.to.get()).isEqualTo(returned.get());
    checkBank(Mode.PROCESS_SAFE, folder.resolve("backup-0"), before[0]);
    checkBank(Mode.POWER_SAFE, folder.resolve("backup-1"), before[1]);
  }

  private static void checkBank(Mode mode, Path path, long returned) {
    try (Pool copy = mode.open(path)) {
      Bank bank = Bank.open(copy);
      assertThat(bank.to.get()).isGreaterThanOrEqualTo(returned);
      assertThat(bank.note.get()).matches("#*");
      long operations = 0;
      for (int i = 0; i < WORKERS; i++) {
        Worker worker = copy.worker("w" + i);
        if (worker.hasUnfinished()) {
          bank.transfer(worker);
        }
        operations += worker.nextId();
      }
      assertThat(bank.to.get()).isEqualTo(operations);
      assertThat(bank.from.get()).isEqualTo(-operations);
    }
  }

  @Test
  void theCopyOfAnUnprotectedPoolOpensUnderAnotherBoot() {
    number("n").set(7);
    pool.backup(target());
    WatchedMedium medium = new WatchedMedium(target());
    medium.bootId++;
    try (Pool copy = medium.openPool(false)) {
      assertThat(PersistentLong.open(copy, "n").get()).isEqualTo(7);
      assertThat(copy.stats().recovery().cause()).isEqualTo(RecoveryReport.Cause.CRASHED);
    }
  }

  @Test
  void anEffectCanBackUpItsOwnUnfinishedOperation() {
    PersistentLong total = number("total");
    worker()
        .run(
            4,
            m -> {
              total.addAndGet(1, m.at("first"));
              m.at("save")
                  .effect(
                      Codec.INT,
                      () -> {
                        pool.backup(target());
                        return 0;
                      });
            });
    reopen(() -> Pool.open(target()));
    assertThat(pool.stats().unfinishedOperations()).containsExactly(entry("w", 4L));
    PersistentLong copied = number("total");
    worker().run(4, m -> copied.addAndGet(1, m.at("first")));
    assertThat(copied.get()).isEqualTo(1);
  }

  @Test
  void aStepThatIsStuckDoesNotHoldItUp() throws Exception {
    number("n").set(7);
    CountDownLatch inside = new CountDownLatch(1);
    CountDownLatch release = new CountDownLatch(1);
    Pile pile = Pile.open(pool);
    Task<Boolean> stuck =
        Task.start(
            () ->
                pile.structure()
                    .step(
                        step -> {
                          inside.countDown();
                          return release.await(100, SECONDS);
                        }));
    inside.await();
    pool.backup(target());
    release.countDown();
    assertThat(stuck.join()).isTrue();
    reopen(() -> Pool.open(target()));
    assertThat(number("n").get()).isEqualTo(7);
  }

  @Test
  void concurrentBackupsAreEachWhole() throws Exception {
    number("n").set(7);
    List<Path> copies =
        Task.onThreads(
            3,
            i ->
                () -> {
                  pool.backup(folder.resolve("backup-" + i));
                  return folder.resolve("backup-" + i);
                });
    for (Path copy : copies) {
      reopen(() -> builder(copy).open());
      assertThat(number("n").get()).isEqualTo(7);
    }
  }

  @Test
  void itOverwritesNothing() throws IOException {
    Path text = Files.writeString(folder.resolve("text"), "mine");
    Path dangling = Files.createSymbolicLink(folder.resolve("link"), folder.resolve("nowhere"));
    for (Path taken : List.of(text, dangling, file, folder)) {
      assertRefused(taken, "exists");
    }
    assertThat(text).hasContent("mine");
  }

  @Test
  void itNamesAMissingFolder() throws IOException {
    assertRefused(folder.resolve("missing").resolve("backup"), "folder does not exist");
  }

  @Test
  void anInterruptCancelsItAndIsKept() throws IOException {
    Thread.currentThread().interrupt();
    assertRefused(target(), "interrupted");
    assertThat(Thread.interrupted()).isTrue();
    pool.backup(target());
    assertThat(target()).isNotEmptyFile();
  }

  @Test
  void itIsRefusedInsideAStepAndAfterClose() {
    Pile pile = Pile.open(pool);
    assertThatThrownBy(
            () ->
                pile.structure()
                    .step(
                        step -> {
                          pool.backup(target());
                          return null;
                        }))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("inside a step");
    pool.close();
    assertThatThrownBy(() -> pool.backup(target())).isInstanceOf(IllegalStateException.class);
    assertThat(target()).doesNotExist();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void onlyItsOwnerCanReadTheCopyAndThePoolKeepsItsLock() throws IOException {
    pool.backup(target());
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(target())))
        .isEqualTo("rw-------");
    assertThat(files()).containsExactlyInAnyOrder(file, target());
    String lock = " " + ProcessHandle.current().pid() + " ";
    String inode = ":" + Files.getAttribute(file, "unix:ino") + " ";
    assertThat(Files.readAllLines(Path.of("/proc/locks")))
        .anyMatch(line -> line.contains(lock) && line.contains(inode));
  }

  private Path target() {
    return folder.resolve("backup");
  }

  private void assertRefused(Path target, String why) throws IOException {
    List<Path> before = files();
    assertThatThrownBy(() -> pool.backup(target))
        .isInstanceOf(MementoException.class)
        .hasMessageContainingAll(file.toString(), target.toString(), why);
    assertThat(files()).containsExactlyInAnyOrderElementsOf(before);
    number("works").addAndGet(1);
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }
}
