package dev.memento.procedures;

/**
 * How long keys are kept. One of the two limits is set, and the other is {@link #NONE}.
 *
 * @param nanos for so much {@linkplain Lanes#uptime uptime}
 * @param count until so many later keys have been counted
 */
record Retention(long nanos, long count) {
  static final long NONE = Long.MAX_VALUE;

  boolean counts() {
    return count != NONE;
  }

  /** Takes the differences of both stamps. The count includes the key's own increment. */
  boolean hasExpired(long age, long keysSince) {
    return age > nanos || keysSince > count;
  }
}
