package dev.memento.cli.commands;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.memento.cli.offline.Export;
import dev.memento.cli.offline.Refusal;
import dev.memento.cli.output.Json;
import dev.memento.cli.output.Progress;
import dev.memento.cli.output.Streams;
import dev.memento.cli.output.Text;
import dev.memento.internal.file.FileView;
import dev.memento.internal.pool.PoolImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes a pool's contents out. */
@Command(
    name = "export",
    description = {
      "Write what a pool holds as JSON Lines. From a damaged pool it saves what is intact, and"
          + " lists what is lost.",
      "It never writes to the pool."
    })
public final class ExportCommand extends PoolCommand {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write to this new file instead of the standard output.")
  private @Nullable Path output;

  @Option(
      names = {"-c", "--collection"},
      paramLabel = "NAME",
      description = "Export only this collection. May be repeated.")
  @SuppressWarnings("FieldCanBeFinal") // Picocli sets it.
  private List<String> names = new ArrayList<>();

  /** Creates the command. */
  public ExportCommand(Streams streams) {
    super(streams);
  }

  @Override
  Exit run() throws IOException {
    try (FileView view = FileView.open(pool, false)) {
      PoolImage image = new PoolImage(view);
      for (String name : names) {
        if (image.structures().stream().noneMatch(it -> it.text().equals(name))) {
          throw new Refusal("no collection named " + Text.quote(name) + " is found");
        }
      }
      Export.Summary summary =
          output == null
              ? export(image, streams.out(), !streams.outIsTerminal())
              : exportTo(output, image);
      report(image, summary);
      return summary.isComplete() ? Exit.OK : Exit.DAMAGED;
    }
  }

  private Export.Summary exportTo(Path path, PoolImage image) throws IOException {
    try (FileChannel file = FileChannel.open(path, CREATE_NEW, WRITE)) {
      Export.Summary summary = export(image, Channels.newOutputStream(file), true);
      file.force(true);
      return summary;
    }
  }

  private Export.Summary export(PoolImage image, OutputStream out, boolean showProgress) {
    try (Progress progress = showProgress ? streams.progress().get() : Progress.NONE) {
      return new Export(
              image, it -> names.isEmpty() || names.contains(it.text()), new Json(out), progress)
          .run();
    }
  }

  private void report(PoolImage image, Export.Summary summary) {
    if (json && output != null) {
      print(summary.addTo(result()));
    }
    if (image.left() == PoolImage.Left.CRASHED_OTHER_BOOT) {
      tell(Reports.OTHER_BOOT);
    }
    if (!summary.isComplete()) {
      tell(
          "DAMAGED: saved %s and %s; the lines of type \"lost\" and \"damage\" say what is wrong"
              .formatted(
                  Text.count(summary.saved(), "element"), Text.count(summary.strays(), "stray")));
    }
  }
}
