package dev.memento.bench.side;

import dev.memento.Pool;
import dev.memento.internal.file.FileMedium;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.log.Device;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;

/** Opens pools on emulated persistent memory that count their fences, and are too slow to time. */
public final class FenceCounter {
  private static final long MAX_SIZE = 1L << 32;

  private final AtomicLong count = new AtomicLong();

  /** Returns the fences of all its pools so far. */
  public long count() {
    return count.get();
  }

  Pool open(Path path) {
    Device device = watched(Device.class, FileMedium.open(path, FileMedium.Mode.EMULATED_PMEM));
    Settings settings = new Settings(Settings.INITIAL, MAX_SIZE, 0, false, HeapPolicy.DEFAULT);
    try {
      Constructor<Pool> constructor = Pool.class.getDeclaredConstructor(Engine.class);
      constructor.setAccessible(true);
      return constructor.newInstance(Engine.open(device, settings));
    } catch (ReflectiveOperationException mismatch) {
      throw new LinkageError("A pool is no longer made from an engine", mismatch);
    }
  }

  private <T> T watched(Class<T> type, T target) {
    InvocationHandler handler =
        (proxy, method, arguments) -> {
          if (method.getName().equals("fence")) {
            count.incrementAndGet();
          }
          try {
            Object result = method.invoke(target, arguments);
            return result instanceof Flusher flusher ? watched(Flusher.class, flusher) : result;
          } catch (InvocationTargetException thrown) {
            throw thrown.getCause();
          }
        };
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
