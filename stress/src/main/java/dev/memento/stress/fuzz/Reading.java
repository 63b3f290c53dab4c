package dev.memento.stress.fuzz;

import dev.memento.stress.harness.Verify;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one part of a pool gave, up to its end or to an exception. */
final class Reading {
  private static final int ENDLESS = 1000;

  /** The stored values among {@link #all}. */
  final List<Object> values = new ArrayList<>();

  final List<String> all = new ArrayList<>();

  /** Whether it ended in a {@code MementoException}. */
  boolean refused;

  /** Notes a stored value, or its absence. */
  void value(@Nullable Object value) {
    if (value != null) {
      values.add(value);
    }
    answer(value);
  }

  /** Notes something that follows from what is stored, such as a size. */
  void answer(@Nullable Object answer) {
    all.add(String.valueOf(answer).replaceAll("!+", "!"));
    Verify.that(all.size() < ENDLESS, "A collection has no end");
  }

  boolean isStartOf(Reading whole) {
    return all.size() <= whole.all.size() && all.equals(whole.all.subList(0, all.size()));
  }
}
