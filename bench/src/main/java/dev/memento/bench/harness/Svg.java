package dev.memento.bench.harness;

import java.util.Locale;

/** An SVG document that is being drawn, on white. */
final class Svg {
  static final String INK = "#222";
  static final String FAINT = "#666";
  static final String GRID = "#ddd";

  private final StringBuilder text = new StringBuilder();

  Svg(int width, int height, String title) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif'>",
        width, height);
    add("<title>%s</title>", escape(title));
    box(0, 0, width, height, "#fff");
    text(16, 26, 15, "start", INK, title);
  }

  void box(double x, double y, double width, double height, String color) {
    add(
        "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'/>",
        x, y, width, height, color);
  }

  void line(double x1, double y1, double x2, double y2, String color, double width) {
    line(x1, y1, x2, y2, color, width, false);
  }

  void line(
      double x1, double y1, double x2, double y2, String color, double width, boolean dashed) {
    add(
        "<path d='M%.1f %.1fL%.1f %.1f' stroke='%s' stroke-width='%.1f'%s/>",
        x1, y1, x2, y2, color, width, dashed ? " stroke-dasharray='5 3'" : "");
  }

  void dot(double x, double y, double radius, String color) {
    add("<circle cx='%.1f' cy='%.1f' r='%.1f' fill='%s'/>", x, y, radius, color);
  }

  void text(double x, double y, int size, String anchor, String color, String words) {
    add(
        "<text x='%.1f' y='%.1f' font-size='%d' text-anchor='%s' fill='%s'>%s</text>",
        x, y, size, anchor, color, escape(words));
  }

  String finish() {
    return text + "</svg>\n";
  }

  @SuppressWarnings("AnnotateFormatMethod") // Its annotations are not a dependency.
  private void add(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String escape(String words) {
    return words.replace("&", "&amp;").replace("<", "&lt;");
  }
}
