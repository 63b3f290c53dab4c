package dev.memento.cli.commands;

import dev.memento.cli.offline.Descriptions;
import dev.memento.cli.offline.Examination;
import dev.memento.cli.offline.StepTree;
import dev.memento.cli.output.Json;
import dev.memento.cli.output.Lines;
import dev.memento.cli.output.Streams;
import dev.memento.cli.output.Text;
import dev.memento.internal.file.FileView;
import dev.memento.internal.pool.PoolImage;
import dev.memento.internal.replay.History;
import dev.memento.lowlevel.Kind;
import dev.memento.procedures.UnfinishedRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;

/** Describes a pool. */
@Command(
    name = "inspect",
    description = {
      "Show a pool's sizes, collections and workers, and the steps of each unfinished operation.",
      "It never writes to the pool."
    })
public final class InspectCommand extends PoolCommand {
  /** Creates the command. */
  public InspectCommand(Streams streams) {
    super(streams);
  }

  @Override
  Exit run() throws IOException {
    try (FileView view = FileView.open(pool, false)) {
      Examination examined = examine(view);
      String medium = view.isOnPersistentMemory() ? "persistent memory" : "ordinary file";
      if (json) {
        print(toJson(examined, medium));
      } else {
        report(examined, medium, streams.results());
      }
      return examined.findings().isEmpty() ? Exit.OK : Exit.DAMAGED;
    }
  }

  private Json.Members toJson(Examination examined, String medium) {
    PoolImage image = examined.image();
    Json.Members object =
        Descriptions.ofPool(result().with("medium", medium), image)
            .with("fileBytes", image.medium().fileSize())
            .with("heapBytes", examined.heapBytes())
            .with("usedBytes", examined.total().bytes())
            .with("blocks", examined.total().blocks())
            .with("collections", examined.collections().stream().map(it -> toJson(it)).toList())
            .with(
                "workers",
                examined.workers().stream()
                    .map(it -> Descriptions.ofWorker(Json.object(), image, it.name(), it.history()))
                    .toList());
    return Reports.withFindings(object, examined.findings());
  }

  private static Json.Members toJson(Examination.Collection it) {
    return Descriptions.ofCollection(Json.object(), it.name(), it.type())
        .with("variant", it.variant().orElse(null))
        .with("size", it.size())
        .with("blocks", it.tally().blocks())
        .with("usedBytes", it.tally().bytes());
  }

  private void report(Examination examined, String medium, Lines out) {
    PoolImage image = examined.image();
    out.add(pool.toString());
    out.addTable(
        List.of(
            List.of("medium", medium),
            List.of("state", Reports.state(image)),
            List.of("file", Text.size(image.medium().fileSize())),
            List.of("heap", Text.size(examined.heapBytes())),
            List.of(
                "in use",
                Text.size(examined.total().bytes())
                    + " in "
                    + Text.count(examined.total().blocks(), "block"))));
    reportCollections(examined.collections(), out);
    reportWorkers(examined, out);
    if (image.left() == PoolImage.Left.CRASHED_OTHER_BOOT) {
      out.add("");
      out.add(Reports.OTHER_BOOT);
    }
    if (!examined.findings().isEmpty()) {
      out.add("");
      out.add(
          "DAMAGED, so this may be wrong. Run verify for its "
              + Reports.count(examined.findings())
              + ".");
    }
  }

  private static void reportCollections(List<Examination.Collection> collections, Lines out) {
    out.add("");
    out.add(Text.count(collections.size(), "collection"));
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("name", "kind", "size", "in use", "schema"));
    for (Examination.Collection it : collections) {
      Kind kind = it.name().kind();
      String type =
          it.type().equals("structure")
              ? Text.quote(kind.algorithm()) + " version " + kind.version()
              : it.type() + it.variant().map(variant -> " (" + variant + ")").orElse("");
      rows.add(
          List.of(
              Reports.name(it.name().text()),
              type,
              Text.number(it.size()),
              Text.size(it.tally().bytes()),
              kind.schema()));
    }
    if (!collections.isEmpty()) {
      out.addTable(rows);
    }
  }

  private static void reportWorkers(Examination examined, Lines out) {
    out.add("");
    out.add(Text.count(examined.workers().size(), "worker"));
    for (Examination.Worker worker : examined.workers()) {
      String status = worker.history().map(InspectCommand::status).orElse("its journal is damaged");
      String request =
          worker
              .history()
              .flatMap(it -> UnfinishedRequest.of(examined.image(), worker.name(), it))
              .map(InspectCommand::describe)
              .orElse("");
      out.add("  " + Reports.name(worker.name().text()) + ": " + status + request);
      worker
          .history()
          .filter(history -> history.status() == History.Status.UNFINISHED)
          .ifPresent(it -> StepTree.of(it, examined.image()).draw("    ", out::add));
    }
  }

  private static String describe(UnfinishedRequest it) {
    String key = it.request().key();
    return ": a request to "
        + Text.quote(it.request().procedure())
        + (key == null ? " without a key" : " with the key " + Text.quote(key));
  }

  private static String status(History history) {
    return history.status() == History.Status.NONE
        ? "no operation yet"
        : "operation " + history.latestId() + " is " + Descriptions.of(history.status());
  }
}
