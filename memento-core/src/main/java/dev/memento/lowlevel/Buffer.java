package dev.memento.lowlevel;

import dev.memento.codec.Codec;
import dev.memento.internal.schema.InPlace;
import java.util.Arrays;
import java.util.Objects;

/**
 * Bytes on the Java heap that a step works on: a payload that it builds or has read. {@link
 * Step#buffer} lends one, and with the built-in scalar codecs nothing is then allocated. Nothing in
 * it survives a crash. For one thread at a time.
 */
@SuppressWarnings("memento") // It is what the rules for steps rest on.
public final class Buffer {
  private static final int MAX_LENGTH = (1 << 30) - 1;

  private byte[] bytes = new byte[64];
  private int length;

  /** Creates an empty buffer. */
  public Buffer() {}

  /** Returns the array that begins with the contents, until the buffer next gets longer. */
  public byte[] array() {
    return bytes;
  }

  /** Returns the number of bytes. */
  public int length() {
    return length;
  }

  /**
   * Cuts the contents off, or extends them by arbitrary bytes.
   *
   * @throws IllegalArgumentException if the length is negative, or 1 GiB or more
   */
  public void setLength(long newLength) {
    if (newLength < 0 || newLength > bytes.length) {
      grow(newLength);
    }
    length = (int) newLength;
  }

  /** Appends the encoding of a value. */
  @SuppressWarnings("unchecked") // Each is both with the same type.
  public <T> void append(Codec<T> codec, T value) {
    int start = length;
    if (codec instanceof InPlace<?>) {
      InPlace<T> inPlace = (InPlace<T>) codec;
      setLength((long) start + inPlace.length(value));
      inPlace.write(value, bytes, start);
    } else {
      byte[] encoded = Objects.requireNonNull(codec.encode(value), "the codec encoded to null");
      setLength((long) start + encoded.length);
      System.arraycopy(encoded, 0, bytes, start, encoded.length);
    }
  }

  /** Returns the value whose encoding reaches from {@code start} to the end. */
  @SuppressWarnings("unchecked") // Likewise.
  public <T> T decode(Codec<T> codec, int start) {
    Objects.checkFromToIndex(start, length, length);
    return codec instanceof InPlace<?>
        ? ((InPlace<T>) codec).read(bytes, start, length)
        : Objects.requireNonNull(
            codec.decode(Arrays.copyOfRange(bytes, start, length)), "the codec decoded to null");
  }

  private void grow(long least) {
    if (least < 0 || least > MAX_LENGTH) {
      throw new IllegalArgumentException("A value must be under 1 GiB, not " + least + " bytes");
    }
    bytes = Arrays.copyOf(bytes, (int) Math.min(least + 64, MAX_LENGTH));
  }
}
