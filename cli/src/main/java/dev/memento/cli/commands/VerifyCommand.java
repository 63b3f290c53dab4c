package dev.memento.cli.commands;

import dev.memento.cli.offline.Descriptions;
import dev.memento.cli.offline.Examination;
import dev.memento.cli.offline.Findings;
import dev.memento.cli.output.Lines;
import dev.memento.cli.output.Streams;
import dev.memento.cli.output.Text;
import dev.memento.internal.file.FileView;
import dev.memento.internal.pool.PoolImage;
import java.io.IOException;
import picocli.CommandLine.Command;

/** Lists a pool's damage. */
@Command(
    name = "verify",
    description = {
      "Check every block of a pool, and the invariants of each collection.",
      "It never writes to the pool."
    })
public final class VerifyCommand extends PoolCommand {
  /** Creates the command. */
  public VerifyCommand(Streams streams) {
    super(streams);
  }

  @Override
  Exit run() throws IOException {
    try (FileView view = FileView.open(pool, false)) {
      Examination examined = examine(view);
      if (json) {
        print(
            Reports.withFindings(
                Descriptions.ofPool(result(), examined.image())
                    .with("blocks", examined.total().blocks())
                    .with("usedBytes", examined.total().bytes()),
                examined.findings()));
      } else {
        report(examined, streams.results());
      }
      return examined.findings().isEmpty() ? Exit.OK : Exit.DAMAGED;
    }
  }

  private void report(Examination examined, Lines out) {
    Findings findings = examined.findings();
    for (Findings.Located it : findings.list()) {
      boolean named = it.part().equals("collection") || it.part().equals("worker");
      out.add(
          "%s%s, offset %s: %s"
              .formatted(
                  it.part(),
                  named ? " " + Reports.name(it.name()) : "",
                  it.finding().offset(),
                  it.finding().problem()));
    }
    out.add(
        "%s: %s in %s (%s), %s and %s; %s."
            .formatted(
                pool,
                findings.isEmpty() ? "no damage" : "DAMAGED, " + Reports.count(findings),
                Text.count(examined.total().blocks(), "block"),
                Text.size(examined.total().bytes()),
                Text.count(examined.collections().size(), "collection"),
                Text.count(examined.workers().size(), "worker"),
                Reports.state(examined.image())));
    if (examined.image().left() == PoolImage.Left.CRASHED_OTHER_BOOT) {
      out.add(Reports.OTHER_BOOT);
    }
  }
}
