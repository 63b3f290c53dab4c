package dev.memento.examples.payments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.Pool;
import dev.memento.acceptance.Run;
import dev.memento.examples.Example;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Clients retry while the service's JVM is killed again and again. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class KillTest {
  private static final int CLIENTS = 8;

  private final Audit audit = new Audit();
  private final AtomicLong turns = new AtomicLong();
  private final Semaphore replies = new Semaphore(0);
  private final ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
  private final List<Future<?>> clients = new ArrayList<>();

  /** Null while no service is known to listen. */
  private volatile Client service;

  private volatile boolean ending;

  @AfterEach
  void stopClients() {
    threads.shutdownNow();
  }

  @Test
  void eachPaymentIsMadeOnce(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("payments.pool");
    for (int i = 0; i < CLIENTS; i++) {
      clients.add(threads.submit(this::keepPaying));
    }
    boolean resumed = false;
    for (int kills = 0; !ending; kills++) {
      assertThat(kills).as("kills until a payment is caught").isLessThan(Example.MOST_KILLS);
      try (Run run = Example.start("payments", file, "--port=0")) {
        run.await("Listening");
        List<String> output = run.lines();
        resumed |= output.get(0).matches("Resumed: .* has finished");
        service = new Client(URI.create(output.get(output.size() - 1).split(" ", -1)[2]));
        awaitReplies(ThreadLocalRandom.current().nextInt(20, 100));
        if (kills >= Example.KILLS && resumed) {
          finish();
        }
        service = null;
        assertThat(run.kill()).allMatch(line -> line.matches(".* has finished|Listening.*|Try.*"));
      }
    }

    try (Pool pool = Pool.open(file)) {
      assertThat(audit.payments()).isEqualTo((turns.get() + 1) / 2);
      audit.check(new Till(pool, CardNetwork.PRETEND));
    }
  }

  /** Each payment is sent by two clients at about the same time. */
  private Void keepPaying() throws InterruptedException {
    while (!ending) {
      pay(turns.getAndIncrement() / 2);
    }
    return null;
  }

  private void pay(long number) throws InterruptedException {
    Payment payment =
        new Payment(number % 10 == 9 ? "declined" : "gold", "shop-" + number % 3, number + 1);
    while (true) {
      Client client = service;
      try {
        if (client != null) {
          audit.hear(payment, client.pay("payment-" + number, payment));
          replies.release();
          return;
        }
      } catch (IOException killed) {
        // Whether it was made is unknown, which is what the key is for.
      }
      Thread.sleep(5);
    }
  }

  private void awaitReplies(int count) throws Exception {
    replies.drainPermits();
    while (!replies.tryAcquire(count, 100, TimeUnit.MILLISECONDS)) {
      for (Future<?> client : clients) {
        if (client.isDone()) {
          client.get();
        }
      }
    }
  }

  /** Lets each client get its last answer, and then sends all payments again. */
  private void finish() throws Exception {
    ending = true;
    for (Future<?> client : clients) {
      client.get();
    }
    for (long number = 0; number < audit.payments(); number++) {
      pay(number);
    }
  }
}
