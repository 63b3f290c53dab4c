package dev.memento.stress.fuzz;

import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.transactions.Concurrency;
import dev.memento.transactions.Transactions;
import dev.memento.transactions.TxLongArray;
import dev.memento.transactions.TxMap;
import dev.memento.transactions.TxObjects;
import dev.memento.transactions.TxVariable;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The part of the {@link Contents} that is in a set of transactions. */
@SuppressWarnings("memento") // Nothing here is a step.
final class TransactionalContents {
  private final Transactions set;
  private final TxLongArray array;
  private final TxVariable<String> variable;
  private final TxObjects<String> objects;
  private final TxMap<String, String> map;

  private TransactionalContents(Pool pool) {
    set = Transactions.open(pool, "books", Concurrency.NOREC);
    array = set.longArray("array", 3);
    variable = set.variable("variable", Codec.STRING);
    objects = set.objects("objects", Codec.STRING);
    map = set.map("map", Codec.STRING, Codec.STRING);
  }

  static void fill(Pool pool, List<String> items) {
    new TransactionalContents(pool).fill(items);
  }

  static void use(Pool pool, Reading seen) {
    new TransactionalContents(pool).use(seen);
  }

  /** The last two leave a linked log that both changes and frees, and one in the root. */
  private void fill(List<String> items) {
    set.run(
        tx -> {
          items.forEach(item -> map.put(tx, item, item));
          objects.allocate(tx, "object");
          array.set(tx, 1, Long.MIN_VALUE);
          variable.set(tx, "replaced");
        });
    set.run(
        tx -> {
          array.set(tx, 2, 42);
          variable.set(tx, "varied");
        });
    set.run(
        tx -> {
          array.set(tx, 0, 41);
          array.set(tx, 2, 43);
        });
  }

  /** A key's prefix has no check, so what a search finds is not held against the pool. */
  private void use(Reading seen) {
    for (int i = 0; i < array.length(); i++) {
      int index = i;
      seen.value(set.call(tx -> array.get(tx, index)));
    }
    seen.value(set.call(tx -> Optional.ofNullable(variable.get(tx))).orElse(null));
    List<Map.Entry<String, String>> entries = set.call(tx -> map.range(tx, null, null));
    entries.forEach(seen::value);
    seen.answer(set.call(tx -> objects.allocate(tx, "another")));
    set.run(
        tx -> {
          array.set(tx, 1, 1);
          variable.set(tx, null);
          map.put(tx, "new", "new");
          entries.forEach(entry -> map.remove(tx, entry.getKey()));
        });
  }
}
