package dev.memento.stress.scenarios;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.stress.scenarios.Place.Kind;
import dev.memento.stress.scenarios.TxProgram.Refusal;
import dev.memento.testkit.history.Attempt;
import dev.memento.testkit.history.TransactionHistory;
import dev.memento.testkit.simulation.Transactional;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import dev.memento.transactions.Tx;
import dev.memento.transactions.TxLongArray;
import dev.memento.transactions.TxMap;
import dev.memento.transactions.TxObjects;
import dev.memento.transactions.TxVariable;
import dev.memento.transactions.WatchedLocks;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A set of transactions with each kind of data, which reports all that its bodies do and see. */
// The reports are outside the pool, and change no result. Data that is not in use is null.
@SuppressWarnings({"memento", "NullAway"})
final class TxStore implements Transactional {
  final Pool pool;

  private final Map<Place, Long> initial;
  private final Transactions transactions;
  private final TxLongArray array;
  private final TxVariable<String> variable;
  private final TxObjects<String> objects;
  private final TxMap<Integer, String> map;
  private @Nullable Watch watch;

  @SuppressWarnings("UnnecessaryLambda") // The locks refer to it only weakly.
  private final Supplier<@Nullable Watch> watchSource = () -> watch;

  /** Opens only the data that {@code places} are in, since each costs time in every run. */
  TxStore(Pool pool, Concurrency concurrency, List<Place> places, Map<Place, Long> initial) {
    this.pool = pool;
    this.initial = initial;
    transactions = WatchedLocks.open(pool, concurrency, watchSource);
    List<Kind> kinds = places.stream().map(Place::kind).toList();
    int elements = Collections.frequency(kinds, Kind.ELEMENT);
    array = elements > 0 ? transactions.longArray("a", elements) : null;
    variable = kinds.contains(Kind.VARIABLE) ? transactions.variable("v", Codec.STRING) : null;
    objects = kinds.contains(Kind.OBJECT) ? transactions.objects("o", Codec.STRING) : null;
    map = kinds.contains(Kind.KEY) ? transactions.map("m", Codec.INT, Codec.STRING) : null;
  }

  @Override
  public Map<Place, Long> initial() {
    return initial;
  }

  @Override
  public void reportTo(Watch kit) {
    watch = kit;
  }

  @Nullable Object run(TxProgram program) {
    Body body = new Body(program);
    try {
      return body.committed(transactions.call(body::run));
    } catch (Refusal refusal) {
      body.abort();
      return Refusal.RESULT;
    }
  }

  /** A throw would leave the operation unfinished, so here a refusal is an empty transaction. */
  @Detectable
  @Nullable Object run(TxProgram program, Memento m) {
    if (program.refuses()) {
      return transactions.call(tx -> Refusal.RESULT, m);
    }
    Body body = new Body(program);
    return body.committed(transactions.call(body::run, m));
  }

  /** Values differ in length, so that a block is often reused with another header. */
  private static String text(long value) {
    return "0".repeat((int) (value % 3)) + value;
  }

  private static long number(@Nullable String text) {
    return text == null ? 0 : Long.parseLong(text);
  }

  /** One call of a transaction, across its attempts. */
  private final class Body {
    private final TxProgram program;
    private @Nullable Attempt latest;

    Body(TxProgram program) {
      this.program = program;
    }

    @Nullable Object run(Tx tx) {
      boolean first = latest == null;
      abort();
      Attempt attempt = watch == null ? new TransactionHistory().begin("set-up") : watch.begin();
      latest = attempt;
      Object result = program.run(new View(tx, attempt, first));
      attempt.askToCommit();
      return result;
    }

    /** A replay has no attempt. The one that it stands for stays commit-pending. */
    @Nullable Object committed(@Nullable Object result) {
      if (latest != null) {
        latest.commit();
      }
      return result;
    }

    void abort() {
      if (latest != null) {
        latest.abort();
      }
    }
  }

  /** The data as one attempt sees it. */
  private final class View implements TxProgram.Memory {
    private final Tx tx;
    private final Attempt attempt;
    private final boolean first;

    View(Tx tx, Attempt attempt, boolean first) {
      this.tx = tx;
      this.attempt = attempt;
      this.first = first;
    }

    @Override
    public @Nullable Long read(Place place) {
      int index = place.index();
      Long value =
          switch (place.kind()) {
            case ELEMENT -> Long.valueOf(array.get(tx, index));
            case VARIABLE -> Long.valueOf(number(variable.get(tx)));
            case KEY -> Long.valueOf(number(map.get(tx, index)));
            case OBJECT -> objects.exists(tx, index) ? Long.valueOf(objects.get(tx, index)) : null;
          };
      attempt.read(place, value);
      return value;
    }

    @Override
    public void write(Place place, long value) {
      int index = place.index();
      switch (place.kind()) {
        case ELEMENT -> array.set(tx, index, value);
        case VARIABLE -> variable.set(tx, value == 0 ? null : text(value));
        case KEY ->
            attempt.read(
                place,
                number(value == 0 ? map.remove(tx, index) : map.put(tx, index, text(value))));
        case OBJECT -> objects.set(tx, index, text(value));
      }
      attempt.write(place, value);
    }

    @Override
    public int allocate(long value) {
      int id = Math.toIntExact(objects.allocate(tx, text(value)));
      attempt.allocate(Place.object(id));
      attempt.write(Place.object(id), value);
      return id;
    }

    @Override
    public void free(Place object) {
      objects.free(tx, object.index());
      attempt.free(object);
    }

    /** A scan reads each key in its range, the absent ones too. */
    @Override
    public List<Long> scan(int from, int count) {
      List<Long> values = new ArrayList<>(Collections.nCopies(count, 0L));
      int previous = from - 1;
      for (Map.Entry<Integer, String> entry : map.range(tx, from, from + count)) {
        if (entry.getKey() <= previous) {
          throw new AssertionError("A scan returned " + entry + " after key " + previous);
        }
        previous = entry.getKey();
        values.set(previous - from, number(entry.getValue()));
      }
      for (int i = 0; i < count; i++) {
        attempt.read(Place.key(from + i), values.get(i));
      }
      return values;
    }

    @Override
    public boolean isFull() {
      return first;
    }
  }
}
