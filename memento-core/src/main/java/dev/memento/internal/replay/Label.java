package dev.memento.internal.replay;

import dev.memento.internal.heap.Block;
import dev.memento.lowlevel.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A node in a worker's tree of mementos. It gets a block when a step is first recorded at it, and
 * keeps that for good; stamps tell a current record from an old one, so nothing is ever cleared.
 *
 * <pre>
 * block  | header | next label | two {@link Entry entries} | the path from the root |
 * </pre>
 *
 * <p>A step writes to the spare entry, so a crash cannot tear the record of the loop iteration
 * before it.
 */
public final class Label {
  static final Shape SHAPE = new Shape(1, 0, 2 * Entry.WORDS);

  private static final int MAX_COUNT = 1 << 16;
  private static final int MAX_DEPTH = 256;
  private static final int MAX_LENGTH = 1024;

  /** All labels of the tree, the root first. */
  final List<Label> tree;

  private final List<String> path;
  final Map<String, Label> children = new HashMap<>();

  /** This label's index in {@link #tree}. */
  final int number;

  /** The step that is taken here, kept for the next time. */
  @Nullable RecordedStep step;

  private Entry first = new Entry(0);
  private Entry second = first;
  private boolean flipped;

  /** This label's index in its worker's {@link Pins}, or -1. */
  int pin = -1;

  /** This label's index in its worker's route, if it is on that. */
  int place;

  /** Creates a root. */
  Label() {
    this(new ArrayList<>(), List.of());
  }

  private Label(List<Label> tree, List<String> path) {
    this.tree = tree;
    number = tree.size();
    tree.add(this);
    this.path = path;
  }

  /** Returns the child of that name, adding it to the tree in ordinary memory if need be. */
  public Label child(String name) {
    Label child = children.get(name);
    return child != null ? child : addChild(name);
  }

  List<String> path() {
    return path;
  }

  /** Returns the record that counts. */
  Entry latest() {
    return flipped ? second : first;
  }

  /** Returns where the next record goes. */
  Entry spare() {
    return flipped ? first : second;
  }

  boolean hasBlock() {
    return first != second;
  }

  void attach(long block) {
    Entry created = new Entry(Block.word(block, 1));
    second = new Entry(Block.word(block, 1 + Entry.WORDS));
    first = created;
  }

  /** Makes the spare entry the latest. */
  void flip() {
    flipped = !flipped;
  }

  /** Returns the label in this tree whose record is the earliest after {@code time}, if any. */
  @Nullable Label firstAfter(long time) {
    return tree.stream()
        .filter(label -> label.latest().stamp > time)
        .min(Comparator.comparingLong(label -> label.latest().stamp))
        .orElse(null);
  }

  @Override
  public String toString() {
    return path.isEmpty() ? "the root memento" : '"' + String.join("/", path) + '"';
  }

  private Label addChild(@Nullable String name) {
    Objects.requireNonNull(name, "label");
    if (name.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "A label has at most " + MAX_LENGTH + " characters, not " + name.length());
    }
    if (path.size() == MAX_DEPTH) {
      throw new IllegalArgumentException("Labels nest at most " + MAX_DEPTH + " deep: " + this);
    }
    if (tree.size() > MAX_COUNT) {
      throw new IllegalArgumentException(
          "A worker has at most %d labels, and \"%s\" is one more; labels should be constants"
              .formatted(MAX_COUNT, name));
    }
    List<String> longer = new ArrayList<>(path);
    longer.add(name);
    Label child = new Label(tree, longer);
    children.put(name, child);

    return child;
  }
}
