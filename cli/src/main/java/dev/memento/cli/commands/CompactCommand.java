package dev.memento.cli.commands;

import dev.memento.cli.offline.Compaction;
import dev.memento.cli.output.Progress;
import dev.memento.cli.output.Streams;
import dev.memento.cli.output.Text;
import java.io.IOException;
import picocli.CommandLine.Command;

/** Shrinks a pool's file. */
@Command(
    name = "compact",
    description = {
      "Rewrite a pool without its free space. Unfinished operations are kept.",
      "A crash at any moment leaves the old file or the new one. It needs room for both."
    })
public final class CompactCommand extends PoolCommand {
  /** Creates the command. */
  public CompactCommand(Streams streams) {
    super(streams);
  }

  @Override
  Exit run() throws IOException {
    Compaction.Result sizes;
    try (Progress progress = streams.progress().get()) {
      sizes = Compaction.run(pool, progress);
    }
    boolean shrunk = sizes.after() < sizes.before();
    if (json) {
      print(
          result()
              .with("compacted", shrunk)
              .with("bytesBefore", sizes.before())
              .with("bytesAfter", sizes.after()));
    } else {
      String outcome =
          shrunk
              ? "compacted from " + Text.size(sizes.before()) + " to " + Text.size(sizes.after())
              : "left as it is, since no copy would be under its " + Text.size(sizes.before());
      streams.results().add(pool + ": " + outcome + ".");
    }
    return Exit.OK;
  }
}
