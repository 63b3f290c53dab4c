package dev.memento.procedures;

import dev.memento.codec.Codec;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** An idempotency key of one procedure, with its hash under a table's seed. */
record Key(String procedure, String text, long hash) {
  /** Returns the key of a request, or null if it has none. */
  static @Nullable Key of(Docket docket, long seed) {
    String text = docket.key();
    if (text == null) {
      return null;
    }
    byte[] name = Codec.STRING.encode(docket.procedure());
    MessageDigest digest = sha256();
    digest.update(ByteBuffer.allocate(12).putLong(seed).putInt(name.length).array());
    digest.update(name);
    long hash = ByteBuffer.wrap(digest.digest(Codec.STRING.encode(text))).getLong();
    return new Key(docket.procedure(), text, hash);
  }

  boolean isOf(Docket docket) {
    return text.equals(docket.key()) && procedure.equals(docket.procedure());
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every Java platform has SHA-256", e);
    }
  }
}
