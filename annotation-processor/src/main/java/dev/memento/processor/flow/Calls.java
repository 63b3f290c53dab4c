package dev.memento.processor.flow;

import com.sun.source.util.TreePath;
import dev.memento.processor.model.Captured;
import dev.memento.processor.model.Fresh;
import dev.memento.processor.model.Heap;
import dev.memento.processor.model.Mode;
import dev.memento.processor.model.Promise;
import dev.memento.processor.model.Ref;
import dev.memento.processor.model.TypeFacts;
import dev.memento.processor.model.Value;
import dev.memento.processor.report.Site;
import dev.memento.processor.rules.CallRule;
import dev.memento.processor.rules.StepRule;
import dev.memento.processor.rules.WriteRule;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Decides what a call runs, and whether to follow it, trust its promise, look it up or refuse. */
final class Calls {
  private Calls() {}

  static Value call(Frame frame, Call call) {
    ExecutableElement method = call.method();
    if (LibraryCalls.isPrimitive(method)) {
      return LibraryCalls.call(frame, call);
    }
    if (!call.virtual()
        || TypeFacts.isStatic(method)
        || frame.run.facts.takes(method, TypeFacts.MEMENTO)) {
      return callExactly(frame, call, true);
    }
    Value result = Value.NONE;
    Value others = Value.NONE;
    for (Ref receiver : call.receiver().refs()) {
      if (Functions.answers(receiver, method, frame.run.facts)) {
        result = result.or(Functions.call(frame, call, receiver));
      } else if (Heap.isExact(receiver) && !frame.run.facts.isJdk(receiver.type())) {
        ExecutableElement actual = frame.run.facts.dispatch(receiver.type(), method);
        result = result.or(callExactly(frame, call.on(Value.of(receiver), actual), true));
      } else if (receiver.type().getKind() != TypeKind.NULL) {
        others = others.or(Value.of(receiver));
      }
    }
    return others.isEmpty()
        ? result
        : result.or(callExactly(frame, call.on(others, method), false));
  }

  /** Runs {@code new}. The call's receiver is the enclosing instance. */
  static Value create(Frame frame, Call call) {
    Run run = frame.run;
    TypeElement type = TypeFacts.owner(call.method());
    Optional<TreePath> declaration = run.source.declaration(type);
    if (declaration.isEmpty() && type.getKind() != ElementKind.RECORD) {
      return callExactly(frame, call.on(Value.NONE, call.method()), true);
    }
    boolean inner = type.getNestingKind().isNested() && !TypeFacts.isStatic(type);
    Captured captured =
        inner && declaration.isPresent()
            ? new Captured(
                Functions.capture(frame, call.site().enter(declaration.get())).locals(),
                call.receiver())
            : Captured.NOTHING;
    Value object = Value.of(Run.construct(call.site(), call.resultType(), captured));
    callExactly(frame, call.on(object, call.method()), true);
    return object;
  }

  /**
   * Checks that {@code value} may be put in {@code target}, or if that is empty in a static field.
   */
  static void store(Run run, Site site, Value target, Value value) {
    Value changed = run.heap.withBacking(target, any -> true);
    WriteRule.change(site, changed, run.heap, run.facts);
    if (target.isEmpty() || !changed.stream().allMatch(Fresh.class::isInstance)) {
      handOver(run, site, value);
    }
    run.heap.store(target, value);
  }

  /** Returns whether the code that a call of {@code method} runs is in sight. */
  static boolean isInferred(Run run, ExecutableElement method, boolean exact) {
    TypeElement owner = TypeFacts.owner(method);
    Set<Modifier> modifiers = method.getModifiers();
    return run.source.declaration(method).isPresent()
        && !modifiers.contains(Modifier.ABSTRACT)
        && !modifiers.contains(Modifier.NATIVE)
        && (exact
            || modifiers.contains(Modifier.PRIVATE)
            || modifiers.contains(Modifier.FINAL)
            || isClosed(run, owner));
  }

  /** Returns whether a class can have no subclass. */
  static boolean isClosed(Run run, TypeElement type) {
    boolean hidden =
        type.getModifiers().contains(Modifier.PRIVATE)
            || type.getNestingKind() == NestingKind.LOCAL;
    return type.getModifiers().contains(Modifier.FINAL)
        || type.getNestingKind() == NestingKind.ANONYMOUS
        || (hidden && type.getKind().isClass() && !run.source.hasSubclass(type));
  }

  private static Value callExactly(Frame frame, Call call, boolean exact) {
    Run run = frame.run;
    ExecutableElement method = call.method();
    Promise promise = run.promises.of(method).orElse(null);
    holdArguments(frame, call);

    if (LibraryCalls.isCoding(method, run.facts)) {
      return LibraryCalls.code(run, call);
    }
    // A step's helpers are followed where possible, to see whether they ask before they act.
    if ((promise == null || promise == Promise.STEP) && isInferred(run, method, exact)) {
      return Inliner.call(frame, call);
    }
    if (promise != null) {
      return promised(frame, call, promise);
    }
    if (ImplicitCalls.isStandard(method, run.facts)) {
      return ImplicitCalls.explicit(frame, call);
    }
    return Generated.call(frame, call)
        .or(() -> JdkCalls.call(frame, call))
        .orElseGet(() -> unknown(frame, call));
  }

  private static void holdArguments(Frame frame, Call call) {
    for (int i = 0; i < call.method().getParameters().size(); i++) {
      Call.Argument argument = call.arguments().get(i);
      TypeMirror type = call.parameterType(i);
      frame
          .run
          .promises
          .ofParameter(call.method(), i)
          .ifPresent(it -> Functions.hold(frame, argument.site(), argument.value(), type, it));
    }
  }

  private static Value promised(Frame frame, Call call, Promise promise) {
    Run run = frame.run;
    CallRule.promised(call.site(), call.method(), promise, run.facts);
    for (int i = 0; i < call.arguments().size(); i++) {
      Call.Argument argument = call.arguments().get(i);
      String type = run.facts.name(call.parameterType(i));
      if (type.equals(TypeFacts.MEMENTO)) {
        frame.step(argument.site(), argument.value());
      } else if (type.equals(TypeFacts.STEP)) {
        frame.state.asked = true; // It may have; if it has not, the step throws on a replay.
      } else if (run.promises.ofParameter(call.method(), i).isEmpty()) {
        StepRule.leaves(argument.site(), argument.value(), run.heap);
        if (promise == Promise.DETECTABLE) {
          Functions.mayRunAsEffect(frame, argument.site(), argument.value());
        }
      }
    }
    if (call.isConstructor()) {
      run.heap.store(call.receiver(), call.anyArgument().or(Value.given(run.facts.object())));
    }
    Value given = call.receiver().or(call.anyArgument());
    return run.facts.isCursor(call.resultType())
        ? run.opaque(
            call.site(),
            call.resultType(),
            given.where(
                it -> run.facts.isContainer(it.type()) || run.facts.isCollection(it.type())))
        : result(run, call, promise).or(aliases(run, call, given));
  }

  /** A record's component that is marked as pure is vouched for, as such a field is. */
  private static Value result(Run run, Call call, Promise promise) {
    return promise == Promise.PURE && Generated.isAccessor(call.method())
        ? run.variables.promised(call.site(), call.resultType(), promise)
        : call.unknownResult();
  }

  /** Returns those of the caller's own objects that a callee out of sight may hand back. */
  private static Value aliases(Run run, Call call, Value given) {
    return given
        .or(run.heap.inside(given))
        .where(
            it ->
                it instanceof Fresh
                    && run.facts.isContainer(it.type())
                    && run.facts.isContainer(call.resultType())
                    && run.heap.fits(it, call.resultType()));
  }

  private static Value unknown(Frame frame, Call call) {
    CallRule.unknown(call.site(), call.method(), frame.run.facts);
    if (call.site().mode() == Mode.EFFECT) {
      Value handed = call.receiver().or(call.anyArgument());
      handOver(frame.run, call.site(), handed);
      Functions.mayRunAsEffect(frame, call.site(), handed);
    }
    return call.unknownResult();
  }

  private static void handOver(Run run, Site site, Value value) {
    StepRule.leaves(site, value, run.heap);
    if (site.mode() == Mode.EFFECT) {
      WriteRule.expose(site, value, run.heap, run.facts);
    }
  }
}
