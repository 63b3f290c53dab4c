package dev.memento.internal.replay;

import dev.memento.internal.heap.Block;
import dev.memento.lowlevel.Shape;
import java.util.ArrayList;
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

  private final Label root;
  private final List<String> path;
  final Map<String, Label> children = new HashMap<>();

  /** In the root, the size of the tree. */
  private int count;

  Entry latest = new Entry(0);
  Entry spare = latest;

  /** This label's index in its worker's {@link Pins}, or -1. */
  int pin = -1;

  /** This label's index in its worker's route, if it is on that. */
  int place;

  /** Creates a root. */
  Label() {
    root = this;
    path = List.of();
  }

  private Label(Label root, List<String> path) {
    this.root = root;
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

  boolean hasBlock() {
    return latest != spare;
  }

  void attach(long block) {
    Entry first = new Entry(Block.word(block, 1));
    spare = new Entry(Block.word(block, 1 + Entry.WORDS));
    latest = first;
  }

  /** Makes the spare entry the latest. */
  void flip() {
    Entry written = spare;
    spare = latest;
    latest = written;
  }

  /** Returns the label in this tree whose record is the earliest after {@code time}, if any. */
  @Nullable Label firstAfter(long time) {
    Label first = latest.stamp > time ? this : null;
    for (Label child : children.values()) {
      Label found = child.firstAfter(time);
      if (found != null && (first == null || found.latest.stamp < first.latest.stamp)) {
        first = found;
      }
    }
    return first;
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
    if (root.count == MAX_COUNT) {
      throw new IllegalArgumentException(
          "A worker has at most %d labels, and \"%s\" is one more; labels should be constants"
              .formatted(MAX_COUNT, name));
    }
    List<String> longer = new ArrayList<>(path);
    longer.add(name);
    Label child = new Label(root, longer);
    children.put(name, child);
    root.count++;
    return child;
  }
}
