package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.internal.heap.Block;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Damage to a worker's journal is not taken for a step that was never taken. */
class JournalDamageTest extends PoolFixture {
  private static final long ID = 0x1D1D1D1D1DL;
  private static final List<String> LABELS = List.of("first step", "second step", "third step");

  // Offsets from a label's text, and from the id in the worker's first cursor.
  private static final int RECORD = -4 - 64;
  private static final int SEAL = RECORD + 56;
  private static final int NEXT_LABEL = RECORD - 64 - 8;
  private static final int FIRST_LABEL = -8;
  private static final int CURSOR_SEAL = 16;

  private Path atDeath;

  @ParameterizedTest
  @EnumSource(names = {"REOPEN", "KILL"})
  void anOlderRecordOfAnUnfinishedOperation(Restart how) throws IOException {
    dieAfter(this::threeSteps);
    Image image = imageAfter(how);

    for (String label : LABELS.subList(0, 2)) {
      image.copy().flip(image.find(label) + RECORD).assertRefused("worker \"w\"");
      image.copy().set(image.find(label) + SEAL, 0).assertRefused("worker \"w\"", "overwritten");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"REOPEN", "KILL"})
  void aWipedLinkToLabels(Restart how) throws IOException {
    dieAfter(this::threeSteps);
    Image image = imageAfter(how);

    for (long link :
        List.of(
            cursorIn(image) + FIRST_LABEL,
            (long) image.find("third step") + NEXT_LABEL,
            (long) image.find("second step") + NEXT_LABEL)) {
      assertThat(Block.isHeader(image.word(Block.address(image.word(link))))).isTrue();
      image.copy().set(link, 0).assertRefused("worker \"w\"");
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"REOPEN", "KILL"})
  void theCursorOrOnlyRecordOfAFinishedOperation(Restart how) throws IOException {
    worker().run(ID, m -> number("n").get(m.at("only step")));
    Image image = imageAfter(how);

    for (long word :
        List.of(
            cursorIn(image),
            cursorIn(image) + CURSOR_SEAL,
            cursorIn(image) + FIRST_LABEL,
            (long) image.find("only step") + SEAL)) {
      image.copy().set(word, 0).assertRefused("worker \"w\"");
      image.copy().flip(word + 1).assertRefused("damaged");
    }
  }

  @Test
  void theCursorOfAnOperationWhoseOnlyStepTookEffect() throws IOException {
    dieAfter(m -> number("n").addAndGet(1, m));
    Image image = imageAfter(Restart.KILL);

    image.flip(cursorIn(image)).assertRefused("worker \"w\"", "before its latest step");
  }

  @Test
  void theNewestRecordInAClosedPool() throws IOException {
    dieAfter(this::threeSteps);
    Image image = imageAfter(Restart.REOPEN);

    image.set(image.find("third step") + SEAL, 0).assertRefused("worker \"w\"", "latest step");
  }

  @Test
  void theNewestRecordOnceItHasBeenRecovered() throws IOException {
    dieAfter(this::threeSteps);
    restart(Restart.KILL);
    atDeath = null;
    Image image = imageAfter(Restart.KILL);

    image.flip(image.find("third step") + RECORD).assertRefused("worker \"w\"", "latest step");
  }

  @Test
  void twoTornRecords() throws IOException {
    dieAfter(this::threeSteps);
    Image image = imageAfter(Restart.KILL);

    image.flip(image.find("second step") + RECORD).flip(image.find("third step") + RECORD);
    image.assertRefused("worker \"w\"", "2 records");
  }

  private void threeSteps(Memento m) {
    LABELS.forEach(label -> number("n").addAndGet(1, m.at(label)));
  }

  private void dieAfter(Worker.Run<Exception> body) {
    runAndDie(
        ID,
        m -> {
          body.run(m);
          atDeath = copy();
        });
  }

  private Image imageAfter(Restart how) throws IOException {
    if (how == Restart.KILL) {
      return new Image(atDeath != null ? atDeath : copy());
    }
    pool.close();
    return new Image(file);
  }

  private static long cursorIn(Image image) {
    long at = 0;
    while (image.word(at) != ID) {
      at += Long.BYTES;
    }
    return at;
  }
}
