package dev.memento.stress.field;

import dev.memento.Pool;
import dev.memento.stress.harness.Mode;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** A pool in a real file, with each kind of collection; each test runs in each mode. */
@ParameterizedClass
@MethodSource("dev.memento.stress.harness.Mode#available")
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class ModeFixture {
  @Parameter Mode mode;
  @TempDir Path folder;
  Path file;
  Pool pool;
  List<Bag> bags;

  @BeforeEach
  final void open() {
    file = folder.resolve("field.pool");
    pool = mode.open(file);
    bags = Bag.all(pool);
  }

  @AfterEach
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  final void close() {
    pool.close();
  }

  final void reopen() {
    close();
    open();
  }
}
