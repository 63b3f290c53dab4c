package dev.memento.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;

/** Lines for people. All text passes through here, and is escaped whoever made it. */
public final class Lines {
  private final OutputStream stream;
  private final Charset charset;

  /** Creates the lines of a stream. Unless that takes UTF-8, all but ASCII is escaped. */
  public Lines(OutputStream stream, Charset charset) {
    this.stream = stream;
    this.charset = charset;
  }

  /** Writes one line. */
  public void add(String line) {
    try {
      stream.write((escape(line) + System.lineSeparator()).getBytes(charset));
      stream.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes indented rows in columns. The last column is not padded, so it may be long. */
  public void addTable(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], Math.min(escape(row.get(i)).length(), 40));
      }
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String cell = escape(row.get(i));
        line.append("  ").append(cell).append(" ".repeat(Math.max(0, widths[i] - cell.length())));
      }
      add(line.toString().stripTrailing());
    }
  }

  private String escape(String text) {
    return Text.escape(text, c -> Text.isUnsafe(c) || (c >= 0x80 && !charset.equals(UTF_8)));
  }
}
