package dev.memento.bench.harness;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A panel for each work, with a line for each side: its rate over the number of threads. */
final class ThreadChart {
  private static final int WIDTH = 1000;
  private static final int COLUMNS = 4;
  private static final int PANEL_WIDTH = WIDTH / COLUMNS;
  private static final int PANEL_HEIGHT = 250;
  private static final int PLOT_WIDTH = 175;
  private static final int PLOT_HEIGHT = 190;
  private static final int KEY_COLUMNS = 3;
  private static final int KEY_ROW = 17;
  private static final List<String> COLORS =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222");

  private final Map<Case, Double> rates;
  private final List<String> works;
  private final List<String> sides;

  private ThreadChart(Map<Case, Double> rates) {
    this.rates = rates;
    works =
        rates.keySet().stream()
            .map(Case::work)
            .distinct()
            .filter(work -> threads(work).size() > 1)
            .toList();
    sides = works.stream().flatMap(this::cases).map(Case::side).distinct().toList();
  }

  /** Returns nothing unless some work was done by more than one number of threads. */
  static Optional<String> draw(String title, Map<Case, Double> rates) {
    ThreadChart chart = new ThreadChart(rates);
    return chart.works.isEmpty() ? Optional.empty() : Optional.of(chart.draw(title));
  }

  private String draw(String title) {
    int top = 56 + KEY_ROW * ((sides.size() - 1) / KEY_COLUMNS + 1);
    int height = top + PANEL_HEIGHT * ((works.size() - 1) / COLUMNS + 1);
    Svg svg = new Svg(WIDTH, height, title + ": operations a second (log scale), by threads");
    for (int side = 0; side < sides.size(); side++) {
      int x = 16 + side % KEY_COLUMNS * (WIDTH / KEY_COLUMNS);
      int y = 46 + side / KEY_COLUMNS * KEY_ROW;
      stroke(svg, side, x, y, x + 22, y);
      svg.text(x + 28, y + 4, 11, "start", Svg.INK, sides.get(side));
    }
    for (int i = 0; i < works.size(); i++) {
      drawPanel(svg, works.get(i), i % COLUMNS * PANEL_WIDTH, top + i / COLUMNS * PANEL_HEIGHT);
    }
    return svg.finish();
  }

  private void drawPanel(Svg svg, String work, int x, int y) {
    svg.text(x + 16, y + 8, 11, "start", Svg.INK, work);
    int left = x + 56;
    int bottom = y + 22 + PLOT_HEIGHT;
    int low = (int) Math.floor(cases(work).mapToDouble(this::exponent).min().orElseThrow());
    int high = (int) Math.floor(cases(work).mapToDouble(this::exponent).max().orElseThrow()) + 1;
    double decade = (double) PLOT_HEIGHT / (high - low);
    for (int power = low; power <= high; power++) {
      double level = bottom - (power - low) * decade;
      svg.line(left, level, left + PLOT_WIDTH, level, Svg.GRID, 1);
      svg.text(left - 6, level + 4, 10, "end", Svg.FAINT, powerOfTen(power));
    }
    List<Integer> threads = threads(work);
    double gap = (double) PLOT_WIDTH / (threads.size() - 1);
    for (int i = 0; i < threads.size(); i++) {
      svg.text(left + i * gap, bottom + 14, 10, "middle", Svg.FAINT, threads.get(i).toString());
    }
    for (int side = 0; side < sides.size(); side++) {
      String name = sides.get(side);
      List<Case> points =
          cases(work)
              .filter(each -> each.side().equals(name))
              .sorted(Comparator.comparingInt(Case::threads))
              .toList();
      double lastX = 0;
      double lastY = 0;
      for (int i = 0; i < points.size(); i++) {
        double pointX = left + threads.indexOf(points.get(i).threads()) * gap;
        double pointY = bottom - (exponent(points.get(i)) - low) * decade;
        svg.dot(pointX, pointY, 2.5, COLORS.get(side % COLORS.size()));
        if (i > 0) {
          stroke(svg, side, lastX, lastY, pointX, pointY);
        }
        lastX = pointX;
        lastY = pointY;
      }
    }
  }

  private static void stroke(Svg svg, int side, double x1, double y1, double x2, double y2) {
    svg.line(x1, y1, x2, y2, COLORS.get(side % COLORS.size()), 1.7, side >= COLORS.size());
  }

  private static String powerOfTen(int power) {
    if (power < 0 || power >= 12) {
      return "1e" + power;
    }
    return "1" + "0".repeat(power % 3) + List.of("", "k", "M", "G").get(power / 3);
  }

  private double exponent(Case point) {
    return Math.log10(Objects.requireNonNull(rates.get(point)));
  }

  private Stream<Case> cases(String work) {
    return rates.keySet().stream().filter(each -> each.work().equals(work));
  }

  private List<Integer> threads(String work) {
    return cases(work).map(Case::threads).distinct().sorted().toList();
  }
}
