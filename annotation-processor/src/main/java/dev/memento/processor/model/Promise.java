package dev.memento.processor.model;

/** What a method, or a function-typed parameter, promises to its callers. */
public enum Promise {
  PURE("@Pure", Mode.DETERMINISTIC),
  READ_ONLY("@ReadOnly", Mode.READ_ONLY),
  /** Made by every method that takes a memento. */
  DETECTABLE("@Detectable", Mode.DETERMINISTIC),
  /** Made by every method that takes a {@code Step}, or a {@code Buffer} that one lends. */
  STEP("step", Mode.STEP);

  private final String text;
  private final Mode mode;

  Promise(String text, Mode mode) {
    this.text = text;
    this.mode = mode;
  }

  /** Returns the mode in which code that makes this promise is checked. */
  public Mode mode() {
    return mode;
  }

  /** Returns whether code that keeps this promise keeps {@code other} too. */
  public boolean implies(Promise other) {
    return this == other || this == PURE || (this == READ_ONLY && other == STEP);
  }

  @Override
  public String toString() {
    return text;
  }
}
