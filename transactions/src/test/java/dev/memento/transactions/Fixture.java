package dev.memento.transactions;

import dev.memento.Durability;
import dev.memento.Pool;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A set of transactions in a pool of its own, with each kind of concurrency. */
@ParameterizedClass
@EnumSource(Concurrency.class)
abstract class Fixture {
  @Parameter Concurrency concurrency;
  @TempDir Path folder;
  Pool pool;
  Transactions transactions;

  @BeforeEach
  final void open() {
    open(Pool.builder(file()).durability(Durability.PROCESS_SAFE));
  }

  final void open(Pool.Builder builder) {
    if (pool != null) {
      pool.close();
    }
    pool = builder.open();
    transactions = Transactions.open(pool, "t", concurrency);
  }

  final Path file() {
    return folder.resolve("test.pool");
  }

  @AfterEach
  final void close() {
    pool.close();
  }
}
