package dev.memento.examples.payments;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what a client sends. Whatever it refuses is an {@link IllegalArgumentException}. */
final class Form {
  private static final int MAX_BYTES = 1024;
  private static final Pattern WORD = Pattern.compile("[\\w-]{1,64}");
  private static final Pattern CENTS = Pattern.compile("[1-9]\\d{0,8}");

  private Form() {}

  /** Reads {@code card=...&merchant=...&cents=...}. */
  static Payment payment(InputStream body) throws IOException {
    byte[] bytes = body.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new IllegalArgumentException("The body has over " + MAX_BYTES + " bytes");
    }
    Map<String, String> fields = new HashMap<>();
    for (String field : new String(bytes, UTF_8).strip().split("&", -1)) {
      String[] pair = field.split("=", 2);
      if (pair.length < 2 || fields.put(pair[0], URLDecoder.decode(pair[1], UTF_8)) != null) {
        throw new IllegalArgumentException("The body must be card=...&merchant=...&cents=...");
      }
    }
    String cents = fields.getOrDefault("cents", "");
    if (!CENTS.matcher(cents).matches()) {
      throw new IllegalArgumentException("cents must be from 1 to 999999999");
    }
    return new Payment(
        word("card", fields.get("card")),
        word("merchant", fields.get("merchant")),
        Long.parseLong(cents));
  }

  /** Returns text that needs no escaping in a path or in JSON. */
  static String word(String name, @Nullable String text) {
    if (text == null || !WORD.matcher(text).matches()) {
      throw new IllegalArgumentException(name + " must be 1 to 64 letters, digits, - or _");
    }
    return text;
  }
}
