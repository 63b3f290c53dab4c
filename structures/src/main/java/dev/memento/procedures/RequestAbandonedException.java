package dev.memento.procedures;

import dev.memento.error.MementoException;

/** A request was {@linkplain Request#abandon abandoned}, and so has no result. */
public final class RequestAbandonedException extends MementoException {
  private static final long serialVersionUID = 1;

  RequestAbandonedException(Docket outcome) {
    super(outcome + " was abandoned; the steps that it had taken stay taken");
  }
}
