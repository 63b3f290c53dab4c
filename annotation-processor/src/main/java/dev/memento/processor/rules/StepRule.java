package dev.memento.processor.rules;

import dev.memento.processor.model.Captured;
import dev.memento.processor.model.Fresh;
import dev.memento.processor.model.Heap;
import dev.memento.processor.model.Ref;
import dev.memento.processor.model.State;
import dev.memento.processor.model.Value;
import dev.memento.processor.report.Site;
import dev.memento.processor.report.Tag;
import java.util.Set;

/**
 * LOOP-TRY. The inside of a step may scan and retry freely, since a failed attempt leaves nothing
 * and a replay either finds the record or starts afresh. In return it asks for that record before
 * it acts, and keeps its {@code Step} to itself.
 */
public final class StepRule {
  private static final Set<String> ACTS =
      Set.of(
          "commit", "record", "swap", "allocate", "allocateFrom", "retireOnSuccess", "awaitChange");

  private StepRule() {}

  /** Checks, and notes, a call of one of {@code Step}'s methods. */
  public static void call(Site site, String method, Value step, State state) {
    state.asked |= method.equals("isRecorded");
    if (method.equals("commit") && site.scope().onlyReads()) {
      site.report(
          Tag.SIDE_EFFECT,
          "This commits a change on behalf of code that promises only to read, so a crash could"
              + " lose or repeat it. Take it as a step of its own.");
    } else if (ACTS.contains(method)
        && !state.asked
        && step.only(Ref.StepHandle.class).stream().anyMatch(Ref.StepHandle::mustAsk)) {
      site.report(
          Tag.STEP_NOT_ASKED,
          "This acts before asking whether the step was already taken, so a replay would try to"
              + " take it again. Begin with `if (step.isRecorded())`, and return the recorded"
              + " result there.");
    }
  }

  /** Checks a value that may outlive the step. */
  public static void leaves(Site site, Value value, Heap heap) {
    if (value.or(heap.inside(value)).stream().anyMatch(StepRule::holdsStep)) {
      site.report(
          Tag.STEP_ESCAPES,
          "This lets a Step outlive its body. What is done with it later is unguarded and not"
              + " recorded, so a crash could lose or repeat it. Pass it only to parameters of type"
              + " Step, and return plain values.");
    }
  }

  private static boolean holdsStep(Ref ref) {
    Captured captured =
        ref instanceof Ref.Closure closure
            ? closure.captured()
            : ref instanceof Fresh object ? object.captured() : Captured.NOTHING;
    return ref instanceof Ref.StepHandle
        || Value.anyOf(captured.locals().values()).or(captured.self()).stream()
            .anyMatch(StepRule::holdsStep);
  }
}
