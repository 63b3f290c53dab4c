package dev.memento.stress.scenarios;

import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentQueue;
import dev.memento.procedures.KeyReusedException;
import dev.memento.procedures.Procedure;
import dev.memento.procedures.Procedures;
import dev.memento.procedures.Request;
import dev.memento.procedures.RequestAbandonedException;
import dev.memento.procedures.RequestFailedException;
import dev.memento.stress.harness.Verify;
import dev.memento.stress.scenarios.Clients.Answer;
import dev.memento.stress.scenarios.Clients.Books;
import dev.memento.stress.scenarios.Clients.Order;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** One life of a server whose procedure books each order's first and last step. */
final class Office {
  private static final class Jam extends Exception {
    private static final long serialVersionUID = 1;

    Jam() {
      super(null, null, false, false);
    }
  }

  /** An order that always fails, before its first step. */
  private static final Order HOLD = new Order("", -1);

  private final Pool pool;
  private final Clients clients;
  private final boolean buffered;
  private final PersistentQueue<String> book;
  private final Procedures procedures;
  private final Procedure<String, Long> procedure;
  private int callsBegun;
  private int callsEnded;

  Office(Pool pool, long keepKeys, Clients clients, boolean resumes) {
    this.pool = pool;
    this.clients = clients;
    buffered = pool.stats().medium().contains("buffered");
    book = PersistentQueue.open(pool, "book", Codec.STRING);
    procedures = Procedures.open(pool, "office", keepKeys);
    procedure = procedures.define("order", Codec.STRING, Codec.LONG, this::run);
    if (resumes) {
      resume();
    }
  }

  void fill(int keys) {
    for (int i = 0; i < keys; i++) {
      Order order = new Order(Order.OLD + i, 0);
      procedure.call(order.key(), order.toString());
    }
    book.clear();
  }

  /** Makes one of a scenario's calls. */
  boolean serve(Consumer<Office> call) {
    callsBegun++;
    try {
      call.accept(this);
      return true;
    } finally {
      callsEnded++;
    }
  }

  Answer ask(Order order) {
    return tell(new Answer(order, resultOf(order)));
  }

  /** However few keys are kept, one that has just been answered stays until others come. */
  void askAgain(Order order) {
    int begun = callsBegun;
    boolean alone = callsEnded == begun - 1;
    Answer answer = ask(order);
    if (!clients.remembered && answer.isFinal() && alone && callsBegun == begun) {
      Answer repeat = ask(order);
      Verify.that(repeat.equals(answer) || callsBegun != begun, answer + " became " + repeat);
    }
  }

  void resume() {
    for (Request request : procedures.resume(Runnable::run)) {
      if (request.isFinished()) {
        tell(new Answer(orderOf(request), (Long) Objects.requireNonNull(request.result())));
      } else if (request.failure().orElse(null) instanceof RuntimeException failure) {
        throw failure;
      }
    }
  }

  void abandonAll() {
    for (Request request : procedures.unfinished()) {
      clients.setOutToAbandon(orderOf(request));
      if (request.abandon() && request.key().isPresent()) {
        tell(new Answer(orderOf(request), Answer.ABANDONED));
      }
    }
  }

  /** Finishes what is in flight, repeats each request that was answered, and checks the books. */
  boolean audit() {
    clients.clearJams();
    resume();
    abandonHolds();
    Verify.that(procedures.unfinished().isEmpty(), "resuming left requests unfinished");
    for (Answer answer : clients.finalAnswers()) {
      if (clients.remembered && !answer.order().key().isEmpty()) {
        Answer repeat = ask(answer.order());
        Verify.that(repeat.equals(answer), answer + " became " + repeat);
      }
    }
    if (clients.hasAudited()) {
      letGo();
    }
    Books books = books();
    syncIfBuffered();
    clients.audit(books);
    return true;
  }

  @SuppressWarnings("memento") // Jams and results come from outside, to differ in each run.
  private Long run(String text, Memento m) throws Jam {
    Order order = Order.parse(text);
    if (order.equals(HOLD)) {
      throw new Jam();
    }
    book.offer(text, m.at("first"));
    long result = m.at("draw").checkpointLong(clients::draw);
    if (clients.takeJam(order)) {
      throw new Jam();
    }
    book.offer(text + '=' + result, m.at("last"));
    return result;
  }

  private long resultOf(Order order) {
    try {
      return order.key().isEmpty()
          ? procedure.call(order.toString())
          : procedure.call(order.key(), order.toString());
    } catch (KeyReusedException reused) {
      return Answer.REUSED;
    } catch (RequestAbandonedException abandoned) {
      return Answer.ABANDONED;
    } catch (RequestFailedException failure) {
      if (failure.getCause() instanceof Jam) {
        return Answer.FAILED;
      }
      throw failure;
    }
  }

  private Answer tell(Answer answer) {
    syncIfBuffered();
    clients.hear(answer);
    return answer;
  }

  private void syncIfBuffered() {
    if (buffered) {
      pool.sync();
    }
  }

  /** Abandons a request on each worker, after which none pins a block that the kit would miss. */
  private void letGo() {
    for (int workers = pool.stats().workers(); workers > 0; workers--) {
      resultOf(HOLD);
    }
    abandonHolds();
  }

  private void abandonHolds() {
    procedures.unfinished().stream()
        .filter(request -> orderOf(request).equals(HOLD))
        .forEach(Request::abandon);
  }

  private Books books() {
    List<Order> begun = new ArrayList<>();
    List<Answer> done = new ArrayList<>();
    for (String line : book) {
      String[] parts = line.split("=", 2);
      if (parts.length == 1) {
        begun.add(Order.parse(line));
      } else {
        done.add(new Answer(Order.parse(parts[0]), Long.parseLong(parts[1])));
      }
    }
    return new Books(begun, done);
  }

  private static Order orderOf(Request request) {
    return Order.parse((String) request.argument());
  }
}
