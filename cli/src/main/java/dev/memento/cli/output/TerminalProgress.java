package dev.memento.cli.output;

import java.io.PrintStream;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on one line of a terminal. It appears only once the work has taken a while. */
public final class TerminalProgress implements Progress {
  private static final int WIDTH = 72;
  private static final long MIB = 1 << 20;

  /** The clock and the bar are looked at once for so many bytes. */
  private static final long STRIDE = 64 << 10;

  private final PrintStream terminal;
  private final long due;
  private @Nullable ProgressBar bar;
  private String phase = "";
  private long total;
  private long done;
  private long shown;

  /** Creates a bar that stays hidden for {@code delay}. */
  public TerminalProgress(PrintStream terminal, Duration delay) {
    this.terminal = terminal;
    due = System.nanoTime() + delay.toNanos();
  }

  @Override
  public void begin(String name, long bytes) {
    close();
    phase = name;
    total = bytes;
    done = 0;
    shown = 0;
  }

  @Override
  public void advance(long bytes) {
    done += bytes;
    if (done - shown >= STRIDE) {
      shown = done;
      if (bar == null && System.nanoTime() - due >= 0) {
        bar = newBar();
      }
      if (bar != null) {
        bar.stepTo(Math.min(done, total));
      }
    }
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
      bar = null;
      draw("");
      terminal.print('\r');
      terminal.flush();
    }
  }

  private ProgressBar newBar() {
    return new ProgressBarBuilder()
        .setTaskName(phase)
        .setInitialMax(total)
        .setUnit(" MiB", MIB)
        .setStyle(ProgressBarStyle.ASCII)
        .setUpdateIntervalMillis(100)
        .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
        .build();
  }

  private void draw(String line) {
    terminal.print('\r' + line + " ".repeat(Math.max(0, WIDTH - line.length())));
    terminal.flush();
  }
}
