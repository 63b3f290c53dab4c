package dev.memento.examples.payments;

import dev.memento.Pool;
import java.io.IOException;
import java.net.BindException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Finishes the payments that the last run left, and then serves until it is killed. */
@Command(
    name = "payments",
    description =
        "Take payments over HTTP, on loopback. Kill it as often as you like: a payment that is"
            + " sent again under its key is made once.")
public final class PaymentsCommand implements Callable<Integer> {
  @Spec
  @SuppressWarnings("NullAway.Init") // Picocli sets it.
  private CommandSpec spec;

  @Option(names = "--pool", paramLabel = "FILE", description = "Where it keeps everything.")
  private Path file = Path.of("payments.pool");

  @Option(names = "--port", paramLabel = "N", description = "Where it listens; 0 for any port.")
  private int port = 8080;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (port < 0 || port > 65_535) {
      throw new ParameterException(spec.commandLine(), "--port must be 0 to 65535, not " + port);
    }
    System.setProperty("sun.net.httpserver.nodelay", "true"); // Or a reply can wait for 40 ms.
    try (Pool pool = Pool.open(file)) {
      Till till = new Till(pool, CardNetwork.PRETEND);
      till.procedures.resume().forEach(request -> System.out.println("Resumed: " + request));
      serve(till);
      return 0;
    }
  }

  private void serve(Till till) throws IOException, InterruptedException {
    try (Service service = new Service(till, port)) {
      System.out.printf(
          "Listening on %s%nTry: curl -H 'Idempotency-Key: first'"
              + " -d 'card=gold&merchant=bakery&cents=450' %<s/payments%n",
          service.address());
      Thread.currentThread().join();
    } catch (BindException taken) {
      throw new IOException("cannot listen on port " + port + ": " + taken.getMessage(), taken);
    }
  }
}
