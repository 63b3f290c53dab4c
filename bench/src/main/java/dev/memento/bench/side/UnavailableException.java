package dev.memento.bench.side;

import org.jspecify.annotations.Nullable;

/** A side cannot run on this machine. The message says what would help. */
public final class UnavailableException extends Exception {
  private static final long serialVersionUID = 1;

  /** Takes a sentence for the report. */
  public UnavailableException(String advice, @Nullable Throwable cause) {
    super(advice, cause);
  }
}
