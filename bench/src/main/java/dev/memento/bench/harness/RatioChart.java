package dev.memento.bench.harness;

import java.util.List;
import java.util.Locale;

/** A bar for each ratio, with its error and its target. */
final class RatioChart {
  private static final int WIDTH = 900;
  private static final int LEFT = 440;
  private static final int SPAN = 390;
  private static final int TOP = 62;
  private static final int ROW = 40;

  private RatioChart() {}

  /** Takes ratios that have targets. */
  static String draw(String title, List<Ratio> ratios) {
    int bottom = TOP + ROW * ratios.size();
    Svg svg = new Svg(WIDTH, bottom + 30, title + ": times as fast");
    svg.text(
        16,
        46,
        11,
        "start",
        Svg.FAINT,
        "The black mark is the target. Blue: met. Grey: within the error. Orange: missed.");
    double most = 0;
    for (Ratio ratio : ratios) {
      most = Math.max(most, Math.max(ratio.figure().mean(), ratio.target().getAsDouble()));
    }
    double tick = most <= 3 ? 0.5 : Math.ceil(most / 8);
    int ticks = (int) (most / tick) + 1;
    double unit = SPAN / (ticks * tick);
    for (int i = 0; i <= ticks; i++) {
      double x = LEFT + i * tick * unit;
      svg.line(x, TOP, x, bottom, Svg.GRID, 1);
      svg.text(x, bottom + 16, 11, "middle", Svg.FAINT, format("%.1f", i * tick));
    }
    for (int i = 0; i < ratios.size(); i++) {
      drawRow(svg, ratios.get(i), TOP + ROW * (i + 0.5), unit);
    }
    return svg.finish();
  }

  private static void drawRow(Svg svg, Ratio ratio, double y, double unit) {
    Case subject = ratio.comparison().subject();
    Figure figure = ratio.figure();
    svg.text(16, y - 2, 12, "start", Svg.INK, subject.work() + ": " + subject.side());
    String threads = subject.threads() == 1 ? "" : subject.threads() + " threads ";
    svg.text(16, y + 12, 11, "start", Svg.FAINT, threads + "against " + ratio.against());
    String unmet = ratio.isMissed() ? "#e69f00" : "#aaa";
    svg.box(LEFT, y - 9, figure.mean() * unit, 18, ratio.isMet() ? "#56b4e9" : unmet);
    if (!Double.isNaN(figure.error())) {
      double from = Math.max(0, (figure.mean() - figure.error()) * unit);
      double to = Math.min(SPAN, (figure.mean() + figure.error()) * unit);
      svg.line(LEFT + from, y, LEFT + to, y, Svg.FAINT, 1.5);
    }
    double target = LEFT + ratio.target().getAsDouble() * unit;
    svg.line(target, y - 14, target, y + 14, "#000", 2.5);
    svg.text(WIDTH - 16, y + 4, 13, "end", Svg.INK, format("%.2f", figure.mean()));
  }

  private static String format(String format, double value) {
    return String.format(Locale.ROOT, format, value);
  }
}
