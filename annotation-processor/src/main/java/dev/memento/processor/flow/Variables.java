package dev.memento.processor.flow;

import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.memento.processor.model.Fresh;
import dev.memento.processor.model.Mode;
import dev.memento.processor.model.Promise;
import dev.memento.processor.model.Promises;
import dev.memento.processor.model.Ref;
import dev.memento.processor.model.Scope;
import dev.memento.processor.model.TypeFacts;
import dev.memento.processor.model.Value;
import dev.memento.processor.report.Findings;
import dev.memento.processor.report.Site;
import dev.memento.processor.report.Tag;
import dev.memento.processor.rules.DeterminismRule;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** What is known about variables that were set outside the code being checked. */
final class Variables {
  /** What a variable's definitions give, and the rules that they would break in replayed code. */
  private record Probe(Value value, Set<Tag> breaches) {}

  private final Run run;
  private final Map<Element, Probe> probes = new HashMap<>();

  Variables(Run run) {
    this.run = run;
  }

  /** Returns the value of a parameter of a body that is checked on its own. */
  Value input(VariableElement parameter) {
    return input(parameter, parameter.asType());
  }

  /** Likewise, where the parameter's type has had its type variables filled in. */
  Value input(VariableElement parameter, TypeMirror type) {
    return switch (run.facts.name(type)) {
      case TypeFacts.MEMENTO -> Value.of(new Ref.Label(type, parameter, List.of()));
      case TypeFacts.STEP -> Value.of(new Ref.StepHandle(type, false));
      default -> run.heap.narrow(declared(parameter), type);
    };
  }

  /** Returns the value of a local of the unchecked code around a lambda: one of its inputs. */
  Value outer(Site site, VariableElement local) {
    List<TreePath> definitions = run.source.definitions(local);
    if (definitions.isEmpty() || run.facts.isScalar(local.asType())) {
      return declared(local);
    }
    Value value = probe(site, local).value;
    return local.getKind() == ElementKind.PARAMETER ? value.or(declared(local)) : value;
  }

  /** Checks a read of a field of {@code owner}, and returns its value. */
  Value field(Site site, VariableElement field, Value owner) {
    TypeFacts facts = run.facts;
    TypeMirror type = run.source.type(site.path());
    boolean isStatic = TypeFacts.isStatic(field);
    if (field.getConstantValue() != null || field.getKind() == ElementKind.ENUM_CONSTANT) {
      return Value.given(type);
    }
    if (!isStatic
        && (TypeFacts.owner(field).getKind() == ElementKind.RECORD
            || owner.stream()
                .allMatch(
                    it ->
                        it instanceof Fresh
                            || it.type() instanceof ArrayType
                            || it.type().getKind() == TypeKind.NULL))) {
      return run.heap.part(owner, type);
    }
    Value ours = isStatic ? Value.NONE : owner.where(Fresh.class::isInstance);
    Value shared = sharedField(site, field, type, facts);
    return ours.isEmpty() ? shared : shared.or(run.heap.part(ours, type));
  }

  private Value sharedField(Site site, VariableElement field, TypeMirror type, TypeFacts facts) {
    TypeElement owner = TypeFacts.owner(field);
    boolean isStatic = TypeFacts.isStatic(field);
    if (!field.getModifiers().contains(Modifier.FINAL)) {
      DeterminismRule.mutableField(site, field);
      return Value.given(type);
    }
    if (TypeFacts.isJdk(owner) || !Promises.written(field).isEmpty()) {
      return promised(
          site, type, Promises.written(field).stream().findFirst().orElse(Promise.PURE));
    }
    if (facts.is(type, TypeFacts.CODEC, "dev.memento.lowlevel.Shape") || facts.isPersistent(type)) {
      return Value.given(type);
    }
    List<TreePath> definitions = run.source.definitions(field);
    Probe probe = probe(site, field);
    Set<Tag> breaches = probe.breaches;
    Value value = probe.value;
    if (breaches.contains(Tag.NONDETERMINISTIC) && (isStatic || facts.isScalar(type))) {
      DeterminismRule.varies(site, "The value that " + field + " is initialised with");
    } else if (isStatic && (!breaches.isEmpty() || !isInitializedInPlace(definitions))) {
      DeterminismRule.unseenField(site, field);
    } else if (value.stream().anyMatch(this::isMutable)) {
      DeterminismRule.mutableContents(site, field);
    }
    return value;
  }

  private static boolean isInitializedInPlace(List<TreePath> definitions) {
    return definitions.size() == 1
        && definitions.get(0).getParentPath().getLeaf() instanceof VariableTree;
  }

  private boolean isMutable(Ref ref) {
    if (ref instanceof Fresh object) { // Only what is frozen or a record gets past a probe.
      return run.heap.inside(Value.of(object)).stream()
          .anyMatch(it -> run.facts.isContainer(it.type()) && !isFrozen(it));
    }
    return run.facts.isContainer(ref.type());
  }

  private static boolean isFrozen(Ref ref) {
    return ref instanceof Fresh object && object.origin() == Fresh.Origin.FROZEN;
  }

  /** Evaluates a variable's definitions, and keeps of the result what cannot have changed since. */
  private Probe probe(Site use, VariableElement variable) {
    Probe known = probes.get(variable);
    if (known != null) {
      return known;
    }
    Set<Tag> breaches = EnumSet.noneOf(Tag.class);
    Findings findings = finding -> breaches.add(finding.tag());
    Scope scope = Scope.root(Mode.DETERMINISTIC, "an initialiser");
    Value all = Value.NONE;
    for (TreePath definition : run.source.definitions(variable)) {
      Site site = new Site(definition, scope, null, findings);
      Supplier<Value> evaluation = () -> run.aside(() -> run.frame().follow(site));
      all =
          all.or(
              run.unlessActive(use, definition.getLeaf(), evaluation)
                  .orElse(Value.given(variable.asType())));
    }
    Probe probe =
        new Probe(
            run.heap.narrow(Value.of(all.stream().map(this::lasting)), variable.asType()),
            breaches);
    probes.put(variable, probe);
    return probe;
  }

  private Ref lasting(Ref ref) {
    TypeMirror type = ref.type();
    boolean lasts =
        !(ref instanceof Fresh)
            || isFrozen(ref)
            || run.facts.isKind(type, ElementKind.RECORD)
            || (run.facts.isJdk(type) && Functions.isFunction(type, run.facts));
    return lasts ? ref : new Ref.Given(type);
  }

  private Value declared(VariableElement variable) {
    TypeMirror type = variable.asType();
    Optional<Promise> promise = Promises.written(variable).stream().findFirst();
    if (variable.getEnclosingElement() instanceof ExecutableElement method
        && (method.getKind() == ElementKind.METHOD || method.getKind() == ElementKind.CONSTRUCTOR)
        && method.getParameters().contains(variable)) {
      promise = run.promises.ofParameter(method, method.getParameters().indexOf(variable));
    }
    return promise.isPresent() && Functions.isFunction(type, run.facts)
        ? Value.of(new Ref.Promised(type, promise.get()))
        : Value.given(type);
  }

  /** Returns the value of a field or a record's component that is vouched for. */
  Value promised(Site site, TypeMirror type, Promise promise) {
    if (Functions.isFunction(type, run.facts)) {
      return Value.of(new Ref.Promised(type, promise));
    }
    Site elsewhere =
        new Site(site.path(), Scope.root(Mode.DETERMINISTIC, "a field"), null, it -> {});
    return run.facts.isCollection(type) && run.facts.isJdk(type)
        ? run.opaque(elsewhere, type, Value.NONE)
        : Value.given(type);
  }
}
