package dev.memento.cli.offline;

/** Says why a command will not do its work on a pool that is not damaged. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Creates one with this reason. */
  public Refusal(String reason) {
    super(reason);
  }
}
