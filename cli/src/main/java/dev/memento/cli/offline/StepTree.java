package dev.memento.cli.offline;

import dev.memento.cli.output.Json;
import dev.memento.cli.output.Text;
import dev.memento.internal.pool.Name;
import dev.memento.internal.pool.PoolImage;
import dev.memento.internal.replay.History;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An operation's records under their labels, in the order in which they were written. */
public final class StepTree {
  private static final Set<String> RECORD_NUMBERS = Set.of("checkpointLong", "carryLong");

  /**
   * One record.
   *
   * @param order its place among the operation's, from 1
   * @param target its structure, unless it has none or that was dropped
   */
  private record Step(
      int order, History.Taken taken, Optional<String> kind, Optional<Name> target) {
    Optional<Long> number() {
      return kind.filter(RECORD_NUMBERS::contains).map(any -> taken.value());
    }

    boolean hasLostTarget() {
      return taken.structureId() != 0 && target.isEmpty();
    }
  }

  private final String label;
  private final Map<String, StepTree> children = new LinkedHashMap<>();
  private @Nullable Step step;

  private StepTree(String label) {
    this.label = label;
  }

  /** Returns the root of a worker's latest operation. */
  public static StepTree of(History history, PoolImage image) {
    StepTree root = new StepTree("");
    int order = 0;
    for (History.Taken taken : history.steps()) {
      StepTree node = root;
      for (String label : taken.label()) {
        node = node.children.computeIfAbsent(label, StepTree::new);
      }
      Optional<Name> target = image.structure(taken.structureId());
      node.step = new Step(++order, taken, StepNames.of(taken), target);
    }
    return root;
  }

  /** Returns this label, its step and those under it. */
  public Json.Members toJson() {
    return Json.object()
        .with("label", label)
        .with("step", step == null ? null : toJson(step))
        .with("children", children.values().stream().map(StepTree::toJson).toList());
  }

  /** Draws the tree of which this is the root. */
  public void draw(String indent, Consumer<String> lines) {
    if (step != null) {
      lines.accept(indent + "the root memento" + describe(step));
    } else if (children.isEmpty()) {
      lines.accept(indent + "no step is taken yet");
    }
    drawChildren(indent, lines);
  }

  private void drawChildren(String indent, Consumer<String> lines) {
    int left = children.size();
    for (StepTree child : children.values()) {
      boolean last = --left == 0;
      String what = child.step == null ? "" : describe(child.step);
      lines.accept(indent + (last ? "`- " : "|- ") + Text.quote(child.label) + what);
      child.drawChildren(indent + (last ? "   " : "|  "), lines);
    }
  }

  private static Json.Members toJson(Step step) {
    return Json.object()
        .with("order", step.order)
        .with("kind", step.kind.orElse(null))
        .with("kindHash", step.taken.nameHash())
        .with("target", step.target.map(Name::text).orElse(null))
        .with("targetDropped", step.hasLostTarget())
        .with("value", step.number().orElse(null))
        .with("earlierRound", !step.taken.replayed());
  }

  private static String describe(Step step) {
    return ": "
        + step.order
        + ". "
        + step.kind.orElse("a step whose name hashes to " + step.taken.nameHash())
        + step.target.map(name -> " on " + Text.quote(name.text())).orElse("")
        + (step.hasLostTarget() ? " on a dropped collection" : "")
        + step.number().map(number -> " = " + number).orElse("")
        + (step.taken.replayed() ? "" : " (an earlier round)");
  }
}
