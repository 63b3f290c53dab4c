package dev.memento.stress.kills;

import dev.memento.Pool;
import dev.memento.stress.harness.Mode;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A victim's side of a {@link Life}. Each line that it says is one write to a pipe, so a kill
 * neither tears nor loses it.
 */
final class Voice {
  static final String STAGE = "stage ";
  static final String RECEIPT = "receipt ";

  /** What a victim does while its pool is open. */
  interface Work {
    void run(Pool pool, Mode mode) throws InterruptedException;
  }

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);

  /** Opens a pool, works and closes it. The JVM then stays until it is killed or orphaned. */
  void live(Path file, Mode mode, Work work) {
    new Thread(Voice::haltWithParent, "parent-watch").start();
    try {
      // A rehearsal, or a kill that is aimed at opening or closing would hit the loading of
      // classes.
      Path rehearsal = file.resolveSibling("rehearsal.pool");
      mode.open(rehearsal).close();
      Files.delete(rehearsal);

      enter(Stage.OPENING);
      Pool pool = mode.open(file);
      enter(Stage.WORKING);
      work.run(pool, mode);
      enter(Stage.CLOSING);
      pool.close();
      enter(Stage.CLOSED);
    } catch (Exception | Error failure) {
      enter(Stage.FAILED);
      failure.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }

  void say(String line) {
    try {
      out.write((line + '\n').getBytes(StandardCharsets.UTF_8));
    } catch (IOException parentGone) {
      throw new UncheckedIOException(parentGone);
    }
  }

  private void enter(Stage stage) {
    say(STAGE + stage);
  }

  private static void haltWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException gone) {
      // As good as the end of the input.
    }
    Runtime.getRuntime().halt(1);
  }
}
