package dev.memento.internal.schema;

import dev.memento.error.SchemaMismatchException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * All of a record's codec but its interface, which lies above this package. A codec is taken for a
 * record's because it is of this class, never because of what its schema says.
 *
 * @param <T> the record
 */
public abstract class Binding<T> {
  private final Class<T> recordClass;
  private final Type.RecordOf type;
  private final Format format;
  private final String schema;
  private final byte[] encodedSchema;

  /** Binds a record class, or throws IllegalArgumentException to say why it cannot be stored. */
  protected Binding(Class<T> recordClass) {
    Binder.Bound bound = Binder.bind(recordClass);
    this.recordClass = recordClass;
    type = (Type.RecordOf) bound.type();
    format = bound.format();
    schema = type.toString();
    encodedSchema = Cesu8.encode(schema);
  }

  /** Returns the encoding of a record. */
  public final byte[] encode(T value) {
    Output out = new Output();
    format.write(value, out);
    return out.toByteArray();
  }

  /** Returns the record in an encoding that a compatible class has written. */
  public final T decode(byte[] bytes) {
    return recordClass.cast(format.read(new Input(bytes)));
  }

  /** Returns the text of the record's type. */
  public final String schema() {
    return schema;
  }

  /**
   * Puts the schema and its length before an encoding, for a value that no collection describes.
   */
  public final byte[] attachSchema(byte[] encoding) {
    return ByteBuffer.allocate(Integer.BYTES + encodedSchema.length + encoding.length)
        .putInt(encodedSchema.length)
        .put(encodedSchema)
        .put(encoding)
        .array();
  }

  /**
   * Undoes {@link #attachSchema}, which may have been another class's.
   *
   * @throws SchemaMismatchException with only the difference, if this class cannot read that one's
   */
  public final byte[] detachSchema(byte[] bytes) {
    Input in = new Input(bytes);
    long length = in.fixed(Integer.BYTES);
    in.require(length <= in.remaining(), "its schema is cut off");
    int end = Integer.BYTES + (int) length;
    if (!Arrays.equals(bytes, Integer.BYTES, end, encodedSchema, 0, encodedSchema.length)) {
      Evolution.union(TypeParser.parse(Cesu8.decode(bytes, Integer.BYTES, end)), type);
    }
    return Arrays.copyOfRange(bytes, end, bytes.length);
  }

  @Override
  public final String toString() {
    return "Codec.record(" + recordClass.getName() + ")";
  }
}
