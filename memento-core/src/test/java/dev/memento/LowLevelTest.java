package dev.memento;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.memento.error.PoolCorruptException;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.StepBody;
import dev.memento.lowlevel.Structure;
import dev.memento.lowlevel.Word;
import java.util.List;
import java.util.function.Consumer;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The API for authors of structures, used well and badly. */
class LowLevelTest extends PoolFixture {
  private static final Kind KIND = new Kind("test", 1, "");
  private static final Shape SHAPE = new Shape(2, 1, 1);

  private Structure structure;
  private long root;

  @BeforeEach
  void openStructure() {
    structure = pool.structure("s", KIND, step -> step.allocate(SHAPE));
    root = structure.root();
  }

  @Test
  void shapesBeyondTheLimitsAreRefusedNamingThem() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Shape(1 << 21, 0, 0))
        .withMessageContaining("2097151 cells");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Shape(0, 4, 0))
        .withMessageContaining("3 hints");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Shape(0, 0, -1))
        .withMessageContaining("63 fields");
  }

  @Test
  void scalarsAndReferencesNeverCoincide() {
    assertThat(List.of(Word.NULL, -1L, -(1L << 62), (1L << 62) - 1))
        .allMatch(Word::isScalar)
        .noneMatch(Word::isReference);
    assertThat(List.of(root, 1L << 62, -(1L << 62) - 1, Long.MIN_VALUE, Long.MAX_VALUE))
        .noneMatch(Word::isScalar);
    assertThat(Word.isReference(root)).isTrue();
  }

  @Test
  void aKillKeepsCellsFieldsAndPayloadsAndResetsHints() {
    plain(
        step -> {
          long block = step.allocate(SHAPE, new byte[] {1, 2, 3});
          step.initializeCell(block, 1, -5);
          step.initializeField(block, 0, Long.MIN_VALUE);
          assertThat(step.swap(root, 0, 1, block)).isFalse();
          assertThat(step.swap(root, 0, Word.NULL, block)).isTrue();
          assertThat(step.moveHint(root, 0, Word.NULL, block)).isTrue();
        });
    restart(Restart.KILL);
    churn();
    openStructure();
    plain(
        step -> {
          long block = step.protect(0, root, 0);
          assertThat(step.read(block, 1)).isEqualTo(-5);
          assertThat(step.field(block, 0)).isEqualTo(Long.MIN_VALUE);
          assertThat(step.payload(block)).containsExactly(1, 2, 3);
          assertThat(step.hint(root, 0)).isEqualTo(Word.NULL);
        });
  }

  @Test
  void aGuardKeepsARetiredBlockWhole() {
    Pile pile = Pile.open(pool);
    pile.push(randomBytes(20));
    pile.structure()
        .step(
            step -> {
              long top = step.protect(0, pile.structure().root(), 0);
              assertThat(pile.pop()).isEqualTo(randomBytes(20));
              churn();
              return assertThat(step.payload(top)).isEqualTo(randomBytes(20));
            });
  }

  @Test
  void whatAFailedStepAllocatedIsFreedAndZeroedForTheNext() {
    for (int i = 0; i < 200; i++) {
      assertThatThrownBy(
              () ->
                  plain(
                      step -> {
                        long block = step.allocate(SHAPE, new byte[100_000]);
                        assertThat(step.field(block, 0)).isZero();
                        step.initializeField(block, 0, -1);
                        throw new ArithmeticException();
                      }))
          .isInstanceOf(ArithmeticException.class);
    }
    assertThat(pool.stats().usedBytes()).isLessThan(MIB);
  }

  @Test
  void aStepThatThrowsAfterItsCommitStaysTaken() {
    assertThatThrownBy(
            () ->
                recorded(
                    step -> {
                      step.commit(root, 0, 0, 1, 42, Word.NULL);
                      throw new ArithmeticException();
                    }))
        .isInstanceOf(ArithmeticException.class);
    recorded(step -> assertThat(step.recordedValue()).isEqualTo(42));
    plain(step -> assertThat(step.read(root, 0)).isEqualTo(1));
  }

  @Test
  void aNameStaysAbsentIfItsRootCannotBeMade() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> pool.structure("n", KIND, step -> 12))
        .withMessageContainingAll("\"n\"", "no block");
    assertThatThrownBy(
            () ->
                pool.structure(
                    "n",
                    KIND,
                    step -> {
                      throw new ArithmeticException();
                    }))
        .isInstanceOf(ArithmeticException.class);
    assertThat(number("n").addAndGet(1)).isEqualTo(1);
  }

  @Test
  void aStepIsValidOnlyInItsBodyAndOnItsThread() throws Exception {
    assertStale(structure.step(step -> step));
    structure.step(
        step ->
            Task.start(
                    () -> {
                      assertStale(step);
                      return null;
                    })
                .join());
    Step stale =
        worker()
            .call(
                0,
                m ->
                    m.step(
                        structure,
                        "leak",
                        step -> {
                          step.record(0, Word.NULL);
                          return step;
                        }));
    assertStale(stale);
    pool.close();
    assertStale(stale);
  }

  @Test
  void indexesOutsideTheShapeAreRefused() {
    List<Consumer<Step>> likeDamage =
        List.of(
            step -> step.read(root, 2),
            step -> step.read(root, -1),
            step -> step.swap(root, 2, 0, 1),
            step -> step.hint(root, 1),
            step -> step.field(root, 1),
            step -> step.read(Word.NULL, 0),
            step -> step.payload(17),
            step -> step.retireOnSuccess(Word.NULL));
    for (Consumer<Step> misuse : likeDamage) {
      assertThatThrownBy(() -> plain(misuse))
          .isInstanceOf(PoolCorruptException.class)
          .hasMessageContainingAll(file.toString(), "\"s\"", "a step expected");
    }
    List<Consumer<Step>> misuses =
        List.of(
            step -> step.guard(Step.GUARDS, root),
            step -> step.initializeCell(step.allocate(SHAPE), 2, 0));
    for (Consumer<Step> misuse : misuses) {
      assertThatThrownBy(() -> plain(misuse)).isInstanceOf(IndexOutOfBoundsException.class);
    }
  }

  @Test
  void badWordsAndBlocksAreRefused() {
    assertBadArgument(step -> step.commit(root, 0, 0, 1, 0, 17), "Not a reference");
    assertBadArgument(step -> step.swap(root, 0, 0, Long.MIN_VALUE), "Neither a scalar nor");
    assertBadArgument(
        step -> step.commit(root, 0, 0, Long.MAX_VALUE, 0, Word.NULL), "Neither a scalar nor");
    assertBadArgument(step -> step.initializeCell(root, 0, 1), "not published");
    assertBadArgument(step -> step.record(0, step.allocate(SHAPE)), "published block");
    recorded(step -> assertThat(step.commit(root, 0, 0, 1, 0, Word.NULL)).isTrue());
  }

  @Test
  void aStepMustDeclareThenLookThenEndOnce() {
    assertBadOrder(step -> {}, "without a commit or a record");
    assertBadOrder(step -> step.recordedValue(), "no record yet");
    assertBadOrder(
        step -> {
          step.isRecorded();
          step.argument(1);
        },
        "arguments first");
    assertBadOrder(
        step -> {
          step.record(1, Word.NULL);
          step.record(2, Word.NULL);
        },
        "taken already");
    // That record stands, so these are replays.
    assertBadOrder(step -> step.swap(root, 0, 0, 1), "must not write");
    assertBadOrder(step -> step.allocate(SHAPE), "must not write");
    assertBadOrder(step -> step.commit(root, 0, 0, 1, 0, Word.NULL), "taken already");
    plain(step -> assertThat(step.read(root, 0)).isZero());
    assertThatIllegalStateException()
        .isThrownBy(() -> plain(Step::recordedValue))
        .withMessageContaining("without a memento");
  }

  @Test
  void aCounterThatOutgrowsTheScalarsIsRefusedAndNotTakenForALink() {
    Structure counter =
        pool.structure("c", new Kind("counter", 1, ""), step -> step.allocate(new Shape(1, 0, 0)));
    Throwable refusal =
        catchThrowable(() -> counter.step(step -> step.swap(counter.root(), 0, 0, 1L << 62)));
    restart(Restart.KILL);
    assertThat(refusal).isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void neitherASwingNorAnOverwriteCanPublish() {
    assertBadArgument(step -> step.swing(root, 0, Word.NULL, step.allocate(SHAPE)), "publish");
    assertBadArgument(step -> step.overwrite(root, 0, step.allocate(SHAPE)), "publish");
    plain(step -> assertThat(step.read(root, 0)).isEqualTo(Word.NULL));
  }

  @Test
  void aLongChainOfNewBlocksCanBePublished() {
    Structure chain =
        pool.structure(
            "c",
            new Kind("chain", 1, ""),
            step -> {
              long head = Word.NULL;
              for (int i = 0; i < 50_000; i++) {
                long node = step.allocate(new Shape(1, 0, 0));
                step.initializeCell(node, 0, head);
                head = node;
              }
              return head;
            });
    assertThat(Word.isReference(chain.root())).isTrue();
  }

  private void plain(Consumer<Step> body) {
    structure.step(returningNull(body));
  }

  private void recorded(Consumer<Step> body) {
    worker().run(0, m -> m.at("here").step(structure, "misuse", returningNull(body)));
  }

  private static StepBody<Void, RuntimeException> returningNull(Consumer<Step> body) {
    return step -> {
      body.accept(step);
      return null;
    };
  }

  private void assertBadArgument(Consumer<Step> body, String words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> recorded(body))
        .withMessageContaining(words);
  }

  private void assertBadOrder(Consumer<Step> body, String words) {
    assertThatIllegalStateException()
        .isThrownBy(() -> recorded(body))
        .withMessageContainingAll("misuse", "\"here\"", words);
  }

  private void assertStale(Step step) {
    List<ThrowingCallable> uses =
        List.of(
            () -> step.read(root, 0),
            () -> step.allocate(SHAPE),
            () -> step.swap(root, 0, 0, 1),
            () -> step.guard(0, root),
            () -> step.moveHint(root, 0, 0, 1),
            () -> step.payload(root),
            () -> step.awaitChange(1));
    for (ThrowingCallable use : uses) {
      assertThatIllegalStateException().isThrownBy(use).withMessageContaining("only in its body");
    }
  }
}
