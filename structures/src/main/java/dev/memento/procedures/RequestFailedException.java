package dev.memento.procedures;

import dev.memento.error.MementoException;

/** An attempt at a request threw this one's cause. The request is stored, and unfinished. */
public final class RequestFailedException extends MementoException {
  private static final long serialVersionUID = 1;

  private final transient Request request;

  RequestFailedException(Request request, Exception cause) {
    super(request.toString(), cause);
    this.request = request;
  }

  /** Returns the request, to be retried or abandoned. It is not serialized with the exception. */
  public Request request() {
    return request;
  }
}
