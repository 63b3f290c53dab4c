package dev.memento.internal.heap;

/**
 * A piece of damage, for readers that go on past it.
 *
 * @param offset where in the file it shows
 * @param problem what is wrong there
 */
public record Finding(long offset, String problem) {
  /** Returns what one of the library's own checks threw, without its opening words. */
  public static Finding of(long offset, RuntimeException refusal) {
    String message = refusal.getMessage() == null ? refusal.toString() : refusal.getMessage();
    return new Finding(offset, message.replaceFirst("^[\\w ]+ is damaged: ", ""));
  }
}
