package dev.memento.codec;

import dev.memento.internal.schema.Binding;

/** The codec of a record class. Each class has one, so asking for it again costs a look-up. */
final class RecordCodec<T> extends Binding<T> implements Codec<T> {
  private static final ClassValue<Codec<?>> CODECS =
      new ClassValue<>() {
        @Override
        protected Codec<?> computeValue(Class<?> type) {
          return new RecordCodec<>(type);
        }
      };

  private RecordCodec(Class<T> type) {
    super(type);
  }

  @SuppressWarnings("unchecked") // It was made for that class.
  static <T> Codec<T> of(Class<T> type) {
    return (Codec<T>) CODECS.get(type);
  }
}
