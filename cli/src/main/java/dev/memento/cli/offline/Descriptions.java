package dev.memento.cli.offline;

import dev.memento.cli.output.Json;
import dev.memento.internal.pool.Name;
import dev.memento.internal.pool.PoolImage;
import dev.memento.internal.replay.History;
import dev.memento.procedures.UnfinishedRequest;
import java.util.Locale;
import java.util.Optional;

/** What the commands all say in the same way. */
public final class Descriptions {
  private Descriptions() {}

  /** Returns a constant's name as JSON has it. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Adds how the pool was left. */
  public static Json.Members ofPool(Json.Members object, PoolImage image) {
    return object.with("state", of(image.left())).with("logBytes", image.logBytes());
  }

  /** Adds a collection's name and kind. */
  public static Json.Members ofCollection(Json.Members object, Name name, String type) {
    return object
        .with("name", name.text().isEmpty() ? null : name.text())
        .with("kind", type)
        .with("algorithm", name.kind().algorithm())
        .with("version", name.kind().version())
        .with("schema", name.kind().schema());
  }

  /** Adds a worker's name and latest operation, with its steps if it is unfinished. */
  public static Json.Members ofWorker(
      Json.Members object, PoolImage image, Name name, Optional<History> history) {
    return object
        .with("name", name.text().isEmpty() ? null : name.text())
        .with("status", history.map(it -> of(it.status())).orElse("damaged"))
        .with("latestId", history.map(History::latestId).filter(id -> id >= 0).orElse(null))
        .with(
            "request",
            history
                .flatMap(it -> UnfinishedRequest.of(image, name, it))
                .map(Descriptions::ofRequest)
                .orElse(null))
        .with(
            "steps",
            history
                .filter(it -> it.status() == History.Status.UNFINISHED)
                .map(it -> StepTree.of(it, image).toJson())
                .orElse(null));
  }

  private static Json.Members ofRequest(UnfinishedRequest it) {
    return Json.object()
        .with("collection", it.set().text())
        .with("procedure", it.request().procedure())
        .with("key", it.request().key());
  }
}
