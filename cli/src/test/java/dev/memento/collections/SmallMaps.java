package dev.memento.collections;

import dev.memento.Pool;
import dev.memento.codec.Codec;
import dev.memento.lowlevel.Kind;
import dev.memento.lowlevel.Step;
import java.lang.reflect.Proxy;

/** Maps that have several directories after a few dozen keys, and the same layout in each run. */
public final class SmallMaps {
  private SmallMaps() {}

  public static PersistentMap<Long, Long> open(Pool pool, String name) {
    pool.structure(
        name,
        Kind.ofEntries("hash map", 1, Codec.LONG, Codec.LONG),
        step -> MapLayout.create(withFixedSeed(step), new MapLayout.Geometry(15, 4, 2, -1)));
    return PersistentMap.open(pool, name, Codec.LONG, Codec.LONG);
  }

  private static Step withFixedSeed(Step step) {
    return (Step)
        Proxy.newProxyInstance(
            Step.class.getClassLoader(),
            new Class<?>[] {Step.class},
            (proxy, method, args) ->
                method.getName().equals("randomSeed") ? 1L : method.invoke(step, args));
  }
}
