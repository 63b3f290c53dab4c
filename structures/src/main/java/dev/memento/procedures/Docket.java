package dev.memento.procedures;

import dev.memento.codec.Codec;
import dev.memento.error.PoolCorruptException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * All that a pool stores of one request: first in its lane, and once it has ended under its key.
 *
 * <pre>
 * | status: 1 byte | procedure | key | argument | result |
 * </pre>
 *
 * <p>Each part is its length in four bytes and its encoding, or -1 if it is absent.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared as a whole.
record Docket(
    Status status,
    String procedure,
    @Nullable String key,
    byte[] argument,
    byte @Nullable [] result) {

  /** How far a request has come. The order is stored. */
  enum Status {
    OPEN,
    FINISHED,
    ABANDONED
  }

  static final Codec<Docket> CODEC =
      new Codec<>() {
        @Override
        public byte[] encode(Docket docket) {
          return docket.encode();
        }

        @Override
        public Docket decode(byte[] bytes) {
          return Docket.decode(bytes);
        }

        @Override
        public String schema() {
          return "request";
        }
      };

  private static final int ABSENT = -1;

  static Docket open(String procedure, @Nullable String key, byte[] argument) {
    return new Docket(Status.OPEN, procedure, key, argument, null);
  }

  Docket finished(byte @Nullable [] result) {
    return new Docket(Status.FINISHED, procedure, key, argument, result);
  }

  Docket abandoned() {
    return new Docket(Status.ABANDONED, procedure, key, argument, null);
  }

  @Override
  public String toString() {
    return key == null
        ? "A request to \"" + procedure + "\" without a key"
        : "Request \"" + key + "\" to \"" + procedure + '"';
  }

  @SuppressWarnings("EnumOrdinal")
  private byte[] encode() {
    byte[] name = Codec.STRING.encode(procedure);
    byte[] text = key == null ? null : Codec.STRING.encode(key);
    long size = 1 + sizeOf(name) + sizeOf(text) + sizeOf(argument) + sizeOf(result);
    if (size >= 1 << 30) {
      throw new IllegalArgumentException(
          "A request and its result take under 1 GiB together, not " + size + " bytes");
    }
    ByteBuffer buffer = ByteBuffer.allocate((int) size).put((byte) status.ordinal());
    put(buffer, name);
    put(buffer, text);
    put(buffer, argument);
    put(buffer, result);
    return buffer.array();
  }

  private static Docket decode(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    try {
      Status status = Status.values()[buffer.get()];
      String procedure = Codec.STRING.decode(take(buffer));
      String key = isAbsent(buffer) ? null : Codec.STRING.decode(take(buffer));
      byte[] argument = take(buffer);
      return new Docket(status, procedure, key, argument, isAbsent(buffer) ? null : take(buffer));
    } catch (BufferUnderflowException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new PoolCorruptException("The pool is damaged: a stored request is malformed: " + e);
    }
  }

  private static long sizeOf(byte @Nullable [] part) {
    return Integer.BYTES + (part == null ? 0L : part.length);
  }

  private static void put(ByteBuffer buffer, byte @Nullable [] part) {
    if (part == null) {
      buffer.putInt(ABSENT);
    } else {
      buffer.putInt(part.length).put(part);
    }
  }

  /** Passes over the next part if it is absent, and returns whether it is. */
  private static boolean isAbsent(ByteBuffer buffer) {
    boolean absent = buffer.mark().getInt() == ABSENT;
    if (!absent) {
      buffer.reset();
    }
    return absent;
  }

  private static byte[] take(ByteBuffer buffer) {
    int length = buffer.getInt();
    if (length < 0 || length > buffer.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] part = new byte[length];
    buffer.get(part);
    return part;
  }
}
