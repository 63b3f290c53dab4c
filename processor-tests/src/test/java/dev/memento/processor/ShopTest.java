package dev.memento.processor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The library's first example compiles under the processor, and runs. */
class ShopTest {
  private static final String SHOP =
      """
      public class Shop {
        record Order(String customer, long cents) {}

        @Detectable
        static boolean settle(PersistentQueue<Order> inbox, PersistentMap<String, Long> totals, Memento m) {
          Order order = inbox.poll(m.at("take"));
          if (order == null) return false;
          totals.merge(order.customer(), order.cents(), Long::sum, m.at("add"));
          return true;
        }

        public static void run(Path file) {
          try (Pool pool = Pool.open(file); Worker worker = pool.worker("settler")) {
            var inbox = PersistentQueue.open(pool, "inbox", Codec.record(Order.class));
            var totals = PersistentMap.open(pool, "totals", Codec.STRING, Codec.LONG);
            while (worker.call(worker.nextId(), m -> settle(inbox, totals, m))) {}
          }
        }
      }
      """;

  /** The shop has never seen this class, which fills its inbox. */
  private record Sale(long cents, String customer) {}

  @Test
  void settlesItsInbox(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("shop.pool");
    try (Pool pool = Pool.open(file)) {
      PersistentQueue.open(pool, "inbox", Codec.record(Sale.class))
          .addAll(List.of(new Sale(5, "ann"), new Sale(7, "bob"), new Sale(30, "ann")));
    }

    Programs.save(Programs.compile("Shop", SHOP), folder);
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader.loadClass("Shop").getMethod("run", Path.class).invoke(null, file);
    }

    try (Pool pool = Pool.open(file)) {
      assertThat(PersistentQueue.open(pool, "inbox", Codec.record(Sale.class))).isEmpty();
      assertThat(PersistentMap.open(pool, "totals", Codec.STRING, Codec.LONG))
          .isEqualTo(Map.of("ann", 35L, "bob", 7L));
    }
  }
}
