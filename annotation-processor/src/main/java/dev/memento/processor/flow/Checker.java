package dev.memento.processor.flow;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import dev.memento.processor.model.Captured;
import dev.memento.processor.model.Mode;
import dev.memento.processor.model.Promise;
import dev.memento.processor.model.Promises;
import dev.memento.processor.model.Scope;
import dev.memento.processor.model.Source;
import dev.memento.processor.model.TypeFacts;
import dev.memento.processor.model.Value;
import dev.memento.processor.report.Findings;
import dev.memento.processor.report.Site;
import dev.memento.processor.rules.PromiseRule;
import dev.memento.processor.rules.StepRule;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/** Checks the code of one top-level class, one promise at a time. */
public final class Checker {
  final Source source;
  final TypeFacts facts;
  final Promises promises;
  final Records records;

  /** The functions and calls that have been checked where they stand, in some larger body. */
  final Set<Tree> checked = new HashSet<>();

  private final Findings findings;

  public Checker(
      Source source, TypeFacts facts, Promises promises, Records records, Findings findings) {
    this.records = records;
    this.source = source;
    this.facts = facts;
    this.promises = promises;
    this.findings = findings;
  }

  /** Checks all that is promised at or under {@code root}. */
  public void check(TreePath root) {
    // Methods come first, since a lambda is known better from within its method than alone.
    Source.forEach(root, this::checkDeclaration);
    Source.forEach(root, this::checkExpression);
  }

  private void checkDeclaration(TreePath path) {
    if (path.getLeaf() instanceof ClassTree) {
      TypeElement type = (TypeElement) source.element(path);
      PromiseRule.inherited(site(path, Promise.PURE, "class"), type, promises, facts);
    } else if (path.getLeaf() instanceof MethodTree tree) {
      checkMethod(path, tree, (ExecutableElement) source.element(path));
    } else if (path.getLeaf() instanceof VariableTree) {
      checkField(path, source.element(path));
    }
  }

  private void checkMethod(TreePath path, MethodTree tree, ExecutableElement method) {
    if (TypeFacts.isMemberOf(method, TypeFacts.MEMENTO)) {
      return; // These are the primitives that the rules are about.
    }
    PromiseRule.method(site(path, Promise.PURE, "method"), method, promises, facts);
    Promise promise = promises.of(method).orElse(null);
    boolean followed = promise == Promise.STEP && method.getModifiers().contains(Modifier.PRIVATE);
    if (promise != null && tree.getBody() != null && !followed) {
      checkBody(site(path, promise, "method"), method);
    } else if (Generated.isAccessor(method) || Generated.isCanonical(method, facts)) {
      for (Mode mode : List.of(Mode.DETERMINISTIC, Mode.READ_ONLY)) {
        Findings verdict = finding -> records.refuse(method, mode, finding.tag());
        new Run(this)
            .aside(
                () ->
                    checkBody(new Site(path, Scope.root(mode, "a record"), null, verdict), method));
      }
    }
  }

  private Value checkBody(Site site, ExecutableElement method) {
    Frame outside = new Run(this).frame();
    TypeMirror owner = TypeFacts.owner(method).asType();
    Value self =
        method.getKind() == ElementKind.CONSTRUCTOR
            ? Value.of(Run.construct(site, owner, Captured.NOTHING))
            : Value.given(owner);
    List<Value> arguments =
        method.getParameters().stream().map(outside.run.variables::input).toList();
    Value result = Inliner.method(outside, site, new Captured(Map.of(), self), arguments);
    StepRule.leaves(site, result, outside.run.heap);
    return result;
  }

  private void checkField(TreePath path, Element field) {
    Optional<Promise> promise = Promises.written(field).stream().findFirst();
    if (field.getKind() != ElementKind.FIELD || promise.isEmpty()) {
      return;
    }
    PromiseRule.field(site(path, promise.get(), "field"), field);
    for (TreePath definition : source.definitions(field)) {
      checkValue(site(definition, promise.get(), "field"), field.asType(), promise.get());
    }
  }

  private void checkExpression(TreePath path) {
    Tree tree = path.getLeaf();
    if (checked.contains(tree)) {
      return;
    }
    if (tree instanceof LambdaExpressionTree || tree instanceof MemberReferenceTree) {
      Optional<Promise> promise = promises.ofFunction(source.type(path));
      if (promise.isPresent() && !isInMemento(path) && !isUnrecordedStep(path)) {
        Frame outside = new Run(this).frame();
        Site site = site(path, promise.get(), "function");
        Functions.check(outside, site, Functions.alone(outside, site));
      }
    }
    if (tree instanceof MethodInvocationTree call) {
      checkArguments(path, call.getArguments());
    } else if (tree instanceof NewClassTree call) {
      checkArguments(path, call.getArguments());
    } else if (tree instanceof MemberReferenceTree && !checked.contains(tree)) {
      checkArguments(path, List.of());
    }
  }

  /** Checks what otherwise unchecked code gives to a parameter that asks for a promise. */
  private void checkArguments(TreePath call, List<? extends Tree> arguments) {
    if (!(source.element(call) instanceof ExecutableElement method)) {
      return;
    }
    List<? extends VariableElement> parameters = method.getParameters();
    for (int i = 0; i < Math.max(arguments.size(), parameters.size()); i++) {
      int index = Math.min(i, parameters.size() - 1);
      Promise promise = index < 0 ? null : promises.ofParameter(method, index).orElse(null);
      if (promise != null && i < arguments.size()) {
        Site site = site(new TreePath(call, arguments.get(i)), promise, "function");
        checkValue(site, parameters.get(index).asType(), promise);
      } else if (promise != null && call.getLeaf() instanceof MemberReferenceTree) {
        PromiseRule.hidden(site(call, promise, "function"), parameters.get(index), promise);
      }
    }
  }

  private void checkValue(Site site, TypeMirror type, Promise promise) {
    Frame outside = new Run(this).frame();
    Value value =
        site.tree() instanceof MemberReferenceTree
            ? Value.of(Functions.alone(outside, site))
            : outside.evaluate(site);
    Functions.hold(outside, site, value, type, promise);
  }

  /** Returns whether a function is the body of a step without a memento, which nothing replays. */
  private boolean isUnrecordedStep(TreePath function) {
    TreePath call = function.getParentPath();
    return call.getLeaf() instanceof MethodInvocationTree
        && facts.is(source.type(function), TypeFacts.STEP_BODY, TypeFacts.STEP_METHOD)
        && Stream.of(TypeFacts.STRUCTURE, "dev.memento.Pool")
            .anyMatch(type -> TypeFacts.isMemberOf(source.element(call), type));
  }

  private boolean isInMemento(TreePath path) {
    return path.getLeaf() instanceof ClassTree
        ? facts.name(source.type(path)).equals(TypeFacts.MEMENTO)
        : isInMemento(path.getParentPath());
  }

  private Site site(TreePath path, Promise promise, String kind) {
    return new Site(
        path, Scope.root(promise.mode(), "this " + promise + " " + kind), null, findings);
  }
}
