package dev.memento.examples.payments;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.memento.error.MementoException;
import dev.memento.procedures.KeyReusedException;
import dev.memento.procedures.Request;
import dev.memento.procedures.RequestAbandonedException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The {@link Till} over HTTP. It asks nobody who they are, and so listens on loopback only. */
final class Service implements AutoCloseable {
  private record Reply(int status, String body) {}

  private static final String KEY = "Idempotency-Key";
  private static final String UNFINISHED = "/unfinished/";

  private final Till till;
  private final HttpServer server;
  private final ExecutorService threads = Executors.newFixedThreadPool(64);

  Service(Till till, int port) throws IOException {
    this.till = till;
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    server = HttpServer.create(new InetSocketAddress(loopback, port), 0);
    server.createContext("/", this::handle);
    server.setExecutor(threads);
    server.start();
  }

  URI address() {
    InetSocketAddress bound = server.getAddress();
    return URI.create("http://" + bound.getAddress().getHostAddress() + ':' + bound.getPort());
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
  }

  private Reply pay(HttpExchange exchange) throws IOException {
    String key = Form.word(KEY, exchange.getRequestHeaders().getFirst(KEY));
    Receipt receipt = till.pay.call(key, Form.payment(exchange.getRequestBody()));
    return new Reply(
        receipt.approved() ? 201 : 402,
        "{\"id\": \"%s\", \"approved\": %b}".formatted(receipt.id(), receipt.approved()));
  }

  private Reply balances() {
    return new Reply(
        200,
        new TreeMap<>(till.balances)
            .entrySet().stream()
                .map(balance -> '"' + balance.getKey() + "\": " + balance.getValue())
                .collect(joining(", ", "{", "}")));
  }

  private Reply unfinished() {
    return new Reply(
        200,
        till.procedures.unfinished().stream()
            .map(request -> '"' + request.key().orElseThrow() + '"')
            .collect(joining(", ", "[", "]")));
  }

  private Reply abandon(String key) {
    for (Request request : till.procedures.unfinished()) {
      if (request.key().equals(Optional.of(key)) && request.abandon()) {
        return new Reply(200, request.toString());
      }
    }
    return new Reply(404, "No unfinished payment has this key");
  }

  private Reply route(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath();
    String resource = path.startsWith(UNFINISHED) ? UNFINISHED : path;
    String allowed =
        switch (resource) {
          case "/payments" -> "POST";
          case "/balances", "/unfinished" -> "GET";
          case UNFINISHED -> "DELETE";
          default -> null;
        };
    if (allowed == null) {
      return new Reply(404, "There are /payments, /balances and /unfinished");
    } else if (!allowed.equals(exchange.getRequestMethod())) {
      exchange.getResponseHeaders().set("Allow", allowed);
      return new Reply(405, "Use " + allowed);
    }
    return switch (resource) {
      case "/payments" -> pay(exchange);
      case "/balances" -> balances();
      case "/unfinished" -> unfinished();
      default -> abandon(path.substring(UNFINISHED.length()));
    };
  }

  private Reply reply(HttpExchange exchange) throws IOException {
    try {
      return route(exchange);
    } catch (IllegalArgumentException badInput) {
      return new Reply(400, String.valueOf(badInput.getMessage()));
    } catch (RequestAbandonedException abandoned) {
      return new Reply(410, "This payment was abandoned");
    } catch (KeyReusedException reused) {
      return new Reply(422, "This key belongs to another payment");
    } catch (MementoException failure) { // The payment threw, or the disk is full.
      System.err.println(failure.getMessage());
      exchange.getResponseHeaders().set("Retry-After", "1");
      return new Reply(503, "Try again, with the same key");
    }
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Reply reply = reply(exchange);
      boolean json = reply.body.startsWith("{") || reply.body.startsWith("[");
      exchange.getResponseHeaders().set("Content-Type", json ? "application/json" : "text/plain");
      byte[] body = (reply.body + '\n').getBytes(UTF_8);
      exchange.sendResponseHeaders(reply.status, body.length);
      exchange.getResponseBody().write(body);
    }
  }
}
