package dev.memento;

import dev.memento.internal.file.FileMedium;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.medium.Flusher;
import dev.memento.internal.medium.Medium;
import dev.memento.internal.pool.Engine;
import dev.memento.internal.pool.Settings;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** A pool that counts its fences. In this package, since it needs the pool's own constructor. */
public record FenceCounter(Pool pool, AtomicLong fences) {
  public static FenceCounter open(Path path) {
    return open(path, FileMedium.Mode.PROCESS_SAFE);
  }

  public static FenceCounter onPersistentMemory(Path path) {
    return open(path, FileMedium.Mode.EMULATED_PMEM);
  }

  private static FenceCounter open(Path path, FileMedium.Mode mode) {
    AtomicLong fences = new AtomicLong();
    Medium medium = counting(Medium.class, FileMedium.open(path, mode), fences);
    Settings settings = new Settings(Settings.INITIAL, Settings.LARGEST, false, HeapPolicy.DEFAULT);
    return new FenceCounter(new Pool(Engine.open(medium, settings)), fences);
  }

  private static <T> T counting(Class<T> type, T real, AtomicLong fences) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              if (Set.of("fence", "sync").contains(method.getName())) {
                fences.incrementAndGet();
              }
              Object result = method.invoke(real, arguments);
              return result instanceof Flusher flusher
                  ? counting(Flusher.class, flusher, fences)
                  : result;
            }));
  }
}
