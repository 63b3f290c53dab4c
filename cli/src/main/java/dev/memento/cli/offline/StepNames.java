package dev.memento.cli.offline;

import dev.memento.internal.replay.History;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells a step's name from the hash of it in a record. */
final class StepNames {
  /** Those of the library's steps. A test compares them with its sources. */
  static final List<String> LIBRARY =
      List.of(
          "add",
          "addAndGet",
          "carry",
          "carryLong",
          "checkpoint",
          "checkpointLong",
          "compareAndSet",
          "compute",
          "computeIfAbsent",
          "computeIfPresent",
          "contains",
          "containsKey",
          "effect",
          "finish",
          "get",
          "isEmpty",
          "merge",
          "offer",
          "peek",
          "peekFirst",
          "peekLast",
          "poll",
          "pop",
          "push",
          "put",
          "putIfAbsent",
          "remove",
          "removeIfEqual",
          "replace",
          "replaceIfEqual",
          "set",
          "size",
          "take",
          "transaction");

  private StepNames() {}

  /** Tries the library's names and then the labels, since a user's own step may share one's. */
  static Optional<String> of(History.Taken step) {
    return Stream.concat(LIBRARY.stream(), step.label().stream())
        .filter(name -> name.hashCode() == step.nameHash())
        .findFirst();
  }
}
