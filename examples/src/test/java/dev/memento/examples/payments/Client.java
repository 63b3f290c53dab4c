package dev.memento.examples.payments;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** Talks to a service that a test has started. */
record Client(URI address) {
  record Reply(int status, String body) {}

  Reply pay(String key, Payment payment) throws IOException {
    return post(
        key,
        "card=%s&merchant=%s&cents=%s"
            .formatted(payment.card(), payment.merchant(), payment.cents()));
  }

  Reply post(String key, String form) throws IOException {
    HttpURLConnection connection = connect("POST", "/payments");
    if (key != null) {
      connection.setRequestProperty("Idempotency-Key", key);
    }
    connection.setDoOutput(true);
    connection.getOutputStream().write(form.getBytes(UTF_8));
    return read(connection);
  }

  Reply send(String method, String path) throws IOException {
    return read(connect(method, path));
  }

  private HttpURLConnection connect(String method, String path) throws IOException {
    var connection =
        (HttpURLConnection) address.resolve(path).toURL().openConnection(Proxy.NO_PROXY);
    connection.setRequestMethod(method);
    connection.setReadTimeout(60_000);
    return connection;
  }

  private static Reply read(HttpURLConnection connection) throws IOException {
    int status = connection.getResponseCode();
    try (InputStream in =
        status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
      String body = in == null ? "" : new String(in.readAllBytes(), UTF_8);
      if (!body.endsWith("\n")) {
        throw new IOException("The reply is cut off");
      }
      return new Reply(status, body.strip());
    }
  }
}
