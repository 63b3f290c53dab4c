package dev.memento.internal.replay;

import dev.memento.internal.heap.Block;
import dev.memento.internal.session.Claims;
import dev.memento.internal.session.Session;
import dev.memento.lowlevel.Combiner;
import dev.memento.lowlevel.Word;
import java.util.List;
import java.util.Optional;

/** The step in which a combiner serves a batch: its commit is that of each answered request. */
final class BatchStep extends UnrecordedStep {
  private final Lane lane;
  private final List<Request> batch;
  private boolean attempted;

  BatchStep(Target target, Session session, Lane lane, List<Request> batch) {
    super(target, session);
    this.lane = lane;
    this.batch = batch;
  }

  /** Serves the batch, and returns whether the combiner tried to commit. */
  boolean run(Combiner combiner) {
    try {
      reopen(target, session);
      begin();
      combiner.serve(this, batch.stream().<Combiner.Request>map(View::new).toList());
      return attempted;
    } finally {
      close();
    }
  }

  @Override
  public Optional<Combiner.Answer> combine(
      int lane, Combiner combiner, long code, byte[] argument) {
    throw new IllegalStateException("A combiner cannot make requests of its own");
  }

  @Override
  public boolean swap(long block, int cell, long expected, long update) {
    throw new IllegalStateException("A combiner changes cells only by its commit and by swings");
  }

  @Override
  void open(long value, long resultBlock) {
    checkLive();
    if (attempted) {
      throw new IllegalStateException("A combiner commits at most once for each batch");
    }
    attempted = true;
  }

  @Override
  void write(long ticket) {
    if (!Claims.isClaim(ticket)) {
      // A later signature of the same slot could vouch for the records of a batch that failed.
      throw new IllegalStateException("A combiner commits; it cannot insert or delete");
    }
    for (Request request : batch) {
      if (request.answer != null && request.owner != null) {
        request.owner.journal().flushHead(session);
        request.owner.entry().writePending(session, ticket);
      }
    }
  }

  @Override
  boolean attempt(long block, long expected) {
    boolean succeeded = super.attempt(block, expected);
    if (succeeded) {
      lane.markCommitted();
    }
    return succeeded;
  }

  @Override
  void parkOutside(long nanos) {
    throw new IllegalStateException("A combiner cannot wait; it should decline");
  }

  /** A request as the combiner sees it. */
  private final class View implements Combiner.Request {
    private final Request request;

    View(Request request) {
      this.request = request;
    }

    @Override
    public long code() {
      return request.code;
    }

    @Override
    public byte[] argument() {
      return request.argument;
    }

    @Override
    public void answer(long value, long block) {
      checkOpen();
      if (attempted) {
        throw new IllegalStateException("A request must be answered before the commit");
      }
      byte[] payload = block == Word.NULL ? new byte[0] : payload(block);
      if (request.owner != null) {
        request.owner.entry().value = value;
        request.owner.entry().block = block;
        request.owner.session().guardResult(Block.address(block));
      }
      request.answer = new Combiner.Answer(value, payload);
    }

    @Override
    public void decline() {
      checkOpen();
      request.declined = true;
    }
  }
}
