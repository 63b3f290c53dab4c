package library;

/** Code that the other programs see only as class files. */
public final class Library {
  public static final int LIMIT = 3;
  public static final long STARTED = System.nanoTime();
  @Pure public static final List<String> COLOURS = List.of("red", "green");

  public record Order(String customer, long cents, List<String> items) {}

  public enum Colour { RED, GREEN }

  public record Basket(@Pure Map<String, Long> prices) {}

  public record Painted(Colour colour) {}

  public static final class Refused extends Exception {
    public Refused(String why) { super(why); }
  }

  public interface Pricing {
    @Pure long price(long cents);
  }

  /** A stand-in for a persistent map. */
  public abstract static class Table<K, V> extends AbstractMap<K, V> {
    @Detectable
    public abstract V merge(K key, V value, @ReadOnly BiFunction<? super V, ? super V, ? extends V> f, Memento m);

    @Detectable
    public abstract V compute(K key, @Pure UnaryOperator<V> f, Memento m);
  }

  @Pure public static long twice(long n) { return 2 * n; }

  @Pure public static <T> T same(T value) { return value; }

  @ReadOnly public static long now() { return System.nanoTime(); }

  public static long unmarked(long n) { return n; }

  public static void fill(byte[] bytes) { bytes[0] = 1; }

  @Pure public static long applyTo(long n, @Pure LongUnaryOperator f) { return f.applyAsLong(n); }

  @Detectable
  public static void later(Runnable action, Memento m) {
    m.effect(Codec.INT, () -> { action.run(); return 0; });
  }
}
