package dev.memento.examples.orders;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.summingLong;
import static java.util.stream.Collectors.teeing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.Worker;
import dev.memento.acceptance.Run;
import dev.memento.examples.Example;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OrdersTest {
  @TempDir Path folder;

  /** Every other run is in PROCESS_SAFE, where a kill leaves each step and not only the synced. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void eachOrderIsCountedAndForwardedOnceThroughKills() throws Exception {
    Path file = folder.resolve("orders.pool");
    long forwarded = 0;
    boolean resumed = false;
    for (int kills = 0; kills < Example.KILLS || !resumed || forwarded == 0; kills++) {
      assertThat(kills).as("kills until a clerk is caught").isLessThan(Example.MOST_KILLS);
      String mode = kills % 2 == 0 ? "PROCESS_SAFE" : "POWER_SAFE";
      try (Run run = Example.start("orders", file, "--orders=999999999", "--durability=" + mode)) {
        run.await("Opened");
        Thread.sleep(ThreadLocalRandom.current().nextLong(50, 150));
        List<String> output = run.kill();
        assertThat(output).allMatch(line -> line.matches("Resuming .*|.* forwarded"));
        resumed |= output.stream().anyMatch(line -> line.startsWith("Resuming clerk"));
        assertThat(forwardedAtStart(output)).isGreaterThanOrEqualTo(forwarded);
        forwarded = forwardedAtStart(output);
      }
    }
    try (Run run = Example.start("orders", file, "--orders=0", "--durability=PROCESS_SAFE")) {
      assertThat(run.awaitExit(0)).anyMatch(line -> line.matches("\\w+ +\\S+ orders +\\S+ cents"));
    }

    try (Pool pool = Pool.open(file);
        Worker shop = pool.worker("shop")) {
      assertThat(shop.nextId()).isGreaterThanOrEqualTo(forwarded);
      audit(new Pipeline(pool), shop.nextId());
    }
  }

  static Stream<Consumer<Pipeline>> mistakes() {
    Order order = Order.fromFeed(0);
    return Stream.of(
        pipeline -> pipeline.inbox.add(order),
        pipeline -> pipeline.shipping.add(order),
        pipeline -> pipeline.shipping.remove(),
        pipeline -> pipeline.shipping.add(Order.fromFeed(pipeline.shipping.remove().number() + 1)),
        pipeline -> pipeline.tallies.merge(order.customer(), new Tally(0, 1), Tally::plus),
        pipeline -> pipeline.tallies.remove(order.customer()));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void theAuditFindsAnOrderThatIsLostOrDoubled(Consumer<Pipeline> mistake) throws Exception {
    try (Pool pool = Pool.builder(folder.resolve("p")).durability(Durability.PROCESS_SAFE).open()) {
      Pipeline pipeline = new Pipeline(pool);
      pipeline.runShop(pool.worker("shop"), 10);
      pipeline.runClerk(pool.worker("clerk"), completedFuture(null));
      audit(pipeline, 10);

      mistake.accept(pipeline);
      assertThatThrownBy(() -> audit(pipeline, 10)).isInstanceOf(AssertionError.class);
    }
  }

  private static void audit(Pipeline pipeline, long placed) {
    List<Order> feed = LongStream.range(0, placed).mapToObj(Order::fromFeed).toList();
    Map<String, Tally> tallies =
        feed.stream()
            .collect(
                groupingBy(
                    Order::customer, teeing(counting(), summingLong(Order::cents), Tally::new)));

    assertThat(pipeline.inbox).isEmpty();
    assertThat(pipeline.shipping.stream().sorted(Comparator.comparing(Order::number)).toList())
        .isEqualTo(feed);
    assertThat(Map.copyOf(pipeline.tallies)).isEqualTo(tallies);
  }

  private static long forwardedAtStart(List<String> output) {
    String line = output.stream().filter(it -> it.startsWith("Opened")).findFirst().orElseThrow();
    return Long.parseLong(line.replaceAll(".* with | forwarded", ""));
  }
}
