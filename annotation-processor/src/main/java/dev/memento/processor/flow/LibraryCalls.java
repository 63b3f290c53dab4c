package dev.memento.processor.flow;

import dev.memento.processor.model.Mode;
import dev.memento.processor.model.Ref;
import dev.memento.processor.model.Scope;
import dev.memento.processor.model.TypeFacts;
import dev.memento.processor.model.Value;
import dev.memento.processor.report.Site;
import dev.memento.processor.rules.CallRule;
import dev.memento.processor.rules.CollectionRule;
import dev.memento.processor.rules.EscapeRule;
import dev.memento.processor.rules.LabelRule;
import dev.memento.processor.rules.StepRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.ArrayType;

/** The library's own primitives, which are what the rules are about. */
final class LibraryCalls {
  private LibraryCalls() {}

  static boolean isPrimitive(ExecutableElement method) {
    return method.getKind() == ElementKind.METHOD
        && Stream.of(TypeFacts.MEMENTO, TypeFacts.STEP, TypeFacts.STRUCTURE)
            .anyMatch(type -> TypeFacts.isMemberOf(method, type));
  }

  /** Returns whether a codec's method is one of those that every codec promises to keep pure. */
  static boolean isCoding(ExecutableElement method, TypeFacts facts) {
    if (TypeFacts.isStatic(method)) {
      return TypeFacts.isMemberOf(method, TypeFacts.CODEC);
    }
    return facts.is(TypeFacts.owner(method).asType(), TypeFacts.CODEC)
        && switch (method.getSimpleName().toString()) {
          case "encode", "decode" -> method.getParameters().size() == 1;
          case "schema" -> method.getParameters().isEmpty();
          default -> false;
        };
  }

  /** Returns a codec's result, which is new, except that one for bytes may pass its array on. */
  static Value code(Run run, Call call) {
    Value same =
        call.anyArgument()
            .where(it -> it.type() instanceof ArrayType && call.resultType() instanceof ArrayType);
    return run.opaque(call.site(), call.resultType(), same);
  }

  static Value call(Frame frame, Call call) {
    if (TypeFacts.isMemberOf(call.method(), TypeFacts.MEMENTO)) {
      return onMemento(frame, call);
    }
    if (TypeFacts.isMemberOf(call.method(), TypeFacts.STEP)) {
      StepRule.call(call.site(), call.name(), call.receiver(), frame.state);
      return frame.run.opaque(call.site(), call.resultType(), Value.NONE);
    }
    if (call.name().equals("step") && call.site().isReplayed()) {
      CallRule.unknown(call.site(), call.method(), frame.run.facts);
    } else if (call.name().equals("step")) {
      return stepBody(frame, call, false);
    }
    return call.unknownResult();
  }

  private static Value onMemento(Frame frame, Call call) {
    if (call.name().equals("at")) {
      return at(frame, call);
    }
    if (call.name().equals("toString")) {
      return call.unknownResult();
    }
    frame.step(call.site(), call.receiver());
    switch (call.name()) {
      case "checkpoint", "checkpointLong" ->
          body(frame, call, Mode.READ_ONLY, "a checkpoint's body");
      case "effect" -> body(frame, call, Mode.EFFECT, "an effect's body");
      case "step" -> {
        stepBody(frame, call, true);
        return call.unknownResult();
      }
      case "forEach" -> {
        Call.Argument items = call.arguments().get(0);
        CollectionRule.iterate(items.site(), items.value(), frame.run.heap, frame.run.facts);
      }
      default -> {} // The body of a loop was checked where it was made.
    }
    return frame.run.opaque(call.site(), call.resultType(), Value.NONE);
  }

  private static Value at(Frame frame, Call call) {
    Optional<String> label = LabelRule.constant(call.arguments().get(0).site(), frame.run.source);
    return label.isEmpty()
        ? frame.run.facts.nothing()
        : Value.of(
            call.receiver().stream()
                .map(it -> it instanceof Ref.Label parent ? parent.at(label.get()) : it));
  }

  private static void body(Frame frame, Call call, Mode mode, String name) {
    int last = call.arguments().size() - 1;
    Call.Argument body = call.arguments().get(last);
    Site inside = body.site().sealed(mode, Scope.Seal.SKIPPED, name);
    Functions.apply(frame, inside, body.value(), call.parameterType(last), Value.NONE);
  }

  private static Value stepBody(Frame frame, Call call, boolean recorded) {
    Run run = frame.run;
    int index = 0;
    while (!run.facts.is(call.parameterType(index), TypeFacts.STEP_BODY, TypeFacts.STEP_METHOD)) {
      index++;
    }
    Call.Argument body = call.arguments().get(index);
    ExecutableElement method = run.facts.functionalMethod(call.parameterType(index)).orElseThrow();
    // A body is handed only the step. A method gets it after its object, and then its arguments.
    List<Value> handed = new ArrayList<>();
    for (Call.Argument argument : call.arguments().subList(index + 1, call.arguments().size())) {
      handed.add(EscapeRule.ordinary(argument.site(), argument.value()));
    }
    int place = Math.min(1, handed.size());
    handed.add(
        place, Value.of(new Ref.StepHandle(method.getParameters().get(place).asType(), recorded)));
    Site inside = body.site().sealed(Mode.STEP, Scope.Seal.SKIPPED, "a step's body");
    Value result =
        Calls.call(
            run.frame(), Call.implied(inside, method, body.value(), handed, call.resultType()));
    StepRule.leaves(inside, result, run.heap);
    return call.unknownResult();
  }
}
