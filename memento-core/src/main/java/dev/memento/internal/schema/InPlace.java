package dev.memento.internal.schema;

/**
 * A built-in codec, less its interface. It can work within an array that is not its own, so that a
 * step allocates none.
 *
 * @param <T> the type of the values
 */
public abstract class InPlace<T> {
  /** For the built-in codecs. */
  protected InPlace() {}

  /** Returns the length of a value's encoding. */
  public abstract int length(T value);

  /** Writes a value's encoding, for which there is room. */
  public abstract void write(T value, byte[] target, int at);

  /** Returns the value in a range of bytes, which it neither changes nor keeps. */
  public abstract T read(byte[] bytes, int from, int to);

  /** Returns a value's encoding. */
  public byte[] encode(T value) {
    byte[] bytes = new byte[length(value)];
    write(value, bytes, 0);
    return bytes;
  }

  /** Returns the value in an encoding. */
  public T decode(byte[] bytes) {
    return read(bytes, 0, bytes.length);
  }
}
