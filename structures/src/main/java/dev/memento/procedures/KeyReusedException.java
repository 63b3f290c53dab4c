package dev.memento.procedures;

import dev.memento.error.MementoException;

/** An idempotency key came again with another argument. The call had no effect. */
public final class KeyReusedException extends MementoException {
  private static final long serialVersionUID = 1;

  KeyReusedException(Docket earlier) {
    super(earlier + " was first made with another argument; a new request needs a new key");
  }
}
