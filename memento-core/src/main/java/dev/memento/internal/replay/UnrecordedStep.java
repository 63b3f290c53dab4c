package dev.memento.internal.replay;

import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Buffer;
import org.jspecify.annotations.Nullable;

/** A step that has no record of its own, and so is never replayed. */
abstract class UnrecordedStep extends BlockStep {
  UnrecordedStep(Target target, Session session) {
    super(target, session);
  }

  @Override
  public final void argument(long value) {}

  @Override
  public final void argument(byte @Nullable [] encoded) {}

  @Override
  public final void argumentFrom(Buffer encoded) {}

  @Override
  public final boolean isProvisional() {
    return false;
  }

  @Override
  public final boolean isRecorded() {
    return false;
  }

  @Override
  public final long recordedValue() {
    throw notRecorded();
  }

  @Override
  public final long recordedBlock() {
    throw notRecorded();
  }

  @Override
  public final void record(long value, long resultBlock) {}

  @Override
  final void checkLive() {
    checkOpen();
  }

  private static IllegalStateException notRecorded() {
    return new IllegalStateException("A step without a memento has no record");
  }
}
