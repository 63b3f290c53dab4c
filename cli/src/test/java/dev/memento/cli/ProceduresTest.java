package dev.memento.cli;

import static dev.memento.cli.walk.Blocks.offset;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.PersistentLong;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Word;
import dev.memento.procedures.Procedure;
import dev.memento.procedures.Procedures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on the structures and the workers of procedures. */
@SuppressWarnings("memento")
class ProceduresTest {
  private static final int KEYS = 200;

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void createPool() {
    file = folder.resolve("bank.pool");
    try (Pool pool = open()) {
      Procedure<Long, String> pay = define(pool, Procedures.open(pool, "bank"), true);
      for (int i = 0; i < KEYS; i++) {
        pay.call("key " + i, 1L);
      }
      assertThatThrownBy(() -> pay.call("stuck", 1000L)).isInstanceOf(RuntimeException.class);
    }
  }

  @Test
  void requestsAreExportedAndSurviveCompaction() {
    Cli export = Cli.run("export", file).exits(0);
    assertThat(export.lines("request", "bank")).hasSize(KEYS);
    assertThat(export.out())
        .contains("\"key\":\"key 6\",\"status\":\"finished\",\"argument\":1,\"result\":\"7\"");
    assertThat(Cli.run("inspect", file).exits(0).out()).contains("addAndGet on \"total\"");
    assertThat(Cli.run("compact", file).exits(0).out()).contains("compacted from");
    try (Pool pool = open()) {
      Procedures bank = Procedures.open(pool, "bank");
      Procedure<Long, String> pay = define(pool, bank, false);
      assertThat(bank.resume()).hasSize(1);
      assertThat(pay.call("key 6", 1L)).isEqualTo("7");
      assertThat(PersistentLong.open(pool, "total").get()).isEqualTo(KEYS + 1000);
    }
  }

  @Test
  void anUnfinishedRequestShowsItsProcedureKeyAndArgument() {
    Cli export = Cli.run("export", file).exits(0);
    assertThat(export.lines("held")).hasSize(1);
    assertThat(export.lines("held", "bank").get(0).toString())
        .endsWith("\"procedure\":\"pay\",\"key\":\"stuck\",\"argument\":1000}");
    assertThat(Cli.run("export", "--collection", "total", file).exits(0).lines("held")).isEmpty();
    assertThat(Cli.run("inspect", file).exits(0).out())
        .contains("is unfinished: a request to \"pay\" with the key \"stuck\"");
    assertThat(Cli.run("inspect", "--json", file).exits(0).out())
        .contains("\"request\":{\"collection\":\"bank\",\"procedure\":\"pay\",\"key\":\"stuck\"}");
  }

  @Test
  void eachInvariantCanFail() throws IOException {
    assertFinds("count is overwritten", s -> s.store(s.root("bank"), 2, -1));
    assertFinds("seed is overwritten", s -> s.store(s.root("bank"), 4, 0));
    assertFinds("age is overwritten", s -> s.store(leaf(s), Word.tag(leaf(s)) + 1, 0));
    assertFinds("deeper or wider", s -> s.store(s.root("bank"), 0, Word.withTag(fork(s), 99)));
    assertFinds("not that of its key", s -> s.store(leaf(s), Word.tag(leaf(s)), 0));
    assertFinds(
        "wrong leaf",
        s -> {
          s.store(fork(s), 0, s.blocks.read(fork(s), 1));
          s.store(fork(s), 1, s.blocks.read(fork(s), 0));
        });
  }

  @Test
  void requestsBehindAZeroedLinkComeOutAsStrays() throws IOException {
    try (Surgery surgery = new Surgery(file, folder)) {
      surgery.store(offset(surgery.root("bank"), 0), 0);
      assertThat(Cli.run("export", surgery.file).exits(1).lines("stray", "bank"))
          .hasSize(KEYS)
          .allMatch(it -> it.get("argument").asLong() == 1);
    }
  }

  private void assertFinds(String problem, Consumer<Surgery> damage) throws IOException {
    try (Surgery surgery = new Surgery(file, folder)) {
      damage.accept(surgery);
      assertThat(Cli.run("verify", surgery.file).exits(1).out()).contains(problem);
    }
  }

  private static long fork(Surgery s) {
    return s.along(s.root("bank"), 1);
  }

  private static long leaf(Surgery s) {
    long link = fork(s);
    while (Word.tag(link) == 0) {
      int side = 0;
      while (!Word.isReference(s.blocks.read(link, side))) {
        side++;
      }
      link = s.blocks.read(link, side);
    }
    return link;
  }

  private static Procedure<Long, String> define(Pool pool, Procedures bank, boolean stops) {
    PersistentLong total = PersistentLong.open(pool, "total");
    return bank.define(
        "pay",
        Codec.LONG,
        Codec.STRING,
        (cents, m) -> {
          long sum = total.addAndGet(cents, m.at("add"));
          if (stops && cents > 1) {
            throw new IllegalStateException("stop");
          }
          return Long.toString(sum);
        });
  }

  private Pool open() {
    return Pool.builder(file).durability(Durability.PROCESS_SAFE).open();
  }
}
