package dev.memento.examples.orders;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.codec.Codec;
import dev.memento.collections.PersistentMap;
import dev.memento.collections.PersistentQueue;
import java.util.concurrent.Future;

/**
 * A shop puts orders in an inbox, and clerks count each one and forward it to shipping. Wherever
 * the process dies, each order is counted once and forwarded once. None of this is recovery code.
 */
final class Pipeline {
  final PersistentQueue<Order> inbox;
  final PersistentMap<String, Tally> tallies;
  final PersistentQueue<Order> shipping;

  Pipeline(Pool pool) {
    inbox = PersistentQueue.open(pool, "inbox", Codec.record(Order.class));
    tallies = PersistentMap.open(pool, "tallies", Codec.STRING, Codec.record(Tally.class));
    shipping = PersistentQueue.open(pool, "shipping", Codec.record(Order.class));
  }

  /** Operation n places order n, so the worker itself knows where the feed is to go on. */
  void runShop(Worker shop, long orders) {
    while (shop.hasUnfinished() || shop.nextId() < orders) {
      Order order = Order.fromFeed(shop.nextId());
      shop.run(order.number(), m -> inbox.offer(order, m));
    }
  }

  /** An unfinished operation may hold an order that has left the inbox. */
  void runClerk(Worker clerk, Future<?> shop) throws InterruptedException {
    while (clerk.hasUnfinished() || !shop.isDone() || !inbox.isEmpty()) {
      clerk.run(clerk.nextId(), this::forwardNext);
    }
  }

  @Detectable
  private void forwardNext(Memento m) throws InterruptedException {
    Order order = inbox.poll(100, MILLISECONDS, m.at("take"));
    if (order != null) {
      tallies.merge(order.customer(), new Tally(1, order.cents()), Tally::plus, m.at("count"));
      shipping.offer(order, m.at("forward"));
    }
  }
}
