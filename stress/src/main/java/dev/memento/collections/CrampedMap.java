package dev.memento.collections;

import dev.memento.Detectable;
import dev.memento.Memento;
import dev.memento.Pool;
import dev.memento.Pure;
import dev.memento.codec.Codec;
import dev.memento.collections.MapLayout.Geometry;
import dev.memento.error.PoolFullException;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.StepBody;
import dev.memento.lowlevel.StepMethod;
import dev.memento.lowlevel.Structure;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.NullMarked;
import org.jspecify.annotations.Nullable;

/**
 * A small map with calls that find the pool full, while those on {@link #roomy} do not. The crash
 * kit's pool is too large to fill in each run, so the map's own steps are refused their blocks.
 */
@NullMarked
public final class CrampedMap {
  /** The ways through the map that only a full pool leads to. */
  public enum Detour {
    /** A frozen segment was replaced by a copy from the reserve. */
    THAW,
    /** Another thaw or a split came first. */
    THAW_OVERTAKEN
  }

  private final PersistentMap<Long, Long> roomy;
  private final Structure structure;
  private final MapLayout layout;
  private final MapCalls<Long, Long> cramped;
  private final Consumer<Detour> witness;

  /** Opens a map whose segments have so many cells; {@code witness} hears of each detour taken. */
  public CrampedMap(Pool pool, int cells, Consumer<Detour> witness) {
    this.witness = witness;
    roomy = PersistentMap.open(pool, "m", Codec.LONG, Codec.LONG, Geometry.tiny(cells, Long.SIZE));
    structure = pool.structure("m", Objects.requireNonNull(pool.collections().get("m")), step -> 0);
    layout = structure.step(step -> MapLayout.read(step, structure.root()));
    cramped = new MapCalls<>(new Growing(), layout, Codec.LONG, Codec.LONG);
  }

  /** Returns the same map, with all the room it asks for. */
  @Pure
  public PersistentMap<Long, Long> roomy() {
    return roomy;
  }

  /** Returns the key that is the {@code nth}, from 0, of those in the first segment. */
  @Pure
  public long keyInFirstSegment(int nth) {
    long key = -1;
    for (int found = -1; found < nth; ) {
      key++;
      found += MapLayout.prefix(layout.hash(Codec.LONG.encode(key)), 1) == 0 ? 1 : 0;
    }
    return key;
  }

  /** Freezes only the slot of a key, as a split does that a crash cuts short. */
  public void freezeSlotOf(long key) {
    structure.step(
        step -> {
          Buffer entry = MapEntry.of(step, Codec.LONG, key);
          MapPath path = MapPath.to(step, layout, MapEntry.hash(layout, entry));
          path.find(step, entry);
          return step.swap(path.segment, path.cell, path.slot, MapSlot.frozen(path.slot));
        });
  }

  /** Removes an entry, with no room but the reserve. */
  public @Nullable Long remove(long key) {
    return structure.step(CrampedMap::removeCramped, this, key, null);
  }

  /** {@link #remove(long)} as a step. */
  @Detectable
  @SuppressWarnings("memento") // The witness is outside the pool, and changes no result.
  public @Nullable Long remove(long key, Memento m) {
    return m.step(structure, "remove", CrampedMap::removeCramped, this, key, null);
  }

  @SuppressWarnings("memento") // The witness is outside the pool, and changes no result.
  private @Nullable Long removeCramped(Step step, @Nullable Long key, @Nullable Object none) {
    return cramped.remove(refused(step), key, null);
  }

  @SuppressWarnings("memento") // The proxy only passes calls on.
  private Step refused(Step step) {
    return (Step)
        Proxy.newProxyInstance(
            Step.class.getClassLoader(), new Class<?>[] {Step.class}, new Refusal(step));
  }

  /** The structure as growth sees it, where no step gets a block. */
  private final class Growing implements Structure {
    @Override
    public String name() {
      return structure.name();
    }

    @Override
    public long root() {
      return structure.root();
    }

    @Override
    public long count() {
      return structure.count();
    }

    @Override
    public <R extends @Nullable Object, X extends Exception> R step(StepBody<R, X> body) throws X {
      return structure.<R, X>step(step -> body.run(refused(step)));
    }

    @Override
    public <S, A, B, R, X extends Exception> @Nullable R step(
        StepMethod<S, A, B, R, X> method, S self, @Nullable A first, @Nullable B second) throws X {
      StepMethod<S, A, B, R, X> cramping = (it, step, a, b) -> method.run(it, refused(step), a, b);
      return structure.step(cramping, self, first, second);
    }
  }

  /** Refuses a step's blocks, and tells the detour by what the step does next. */
  private final class Refusal implements InvocationHandler {
    private final Step step;
    private boolean usedReserve;

    Refusal(Step step) {
      this.step = step;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments)
        throws Throwable {
      if (method.getName().matches("allocate(From)?")) {
        throw new PoolFullException("There is no room");
      }
      try {
        Object result = method.invoke(step, arguments);
        note(method.getName(), Boolean.TRUE.equals(result));
        return result;
      } catch (InvocationTargetException thrown) {
        throw Objects.requireNonNull(thrown.getCause());
      }
    }

    private void note(String call, boolean succeeded) {
      if (call.equals("allocateFromReserve")) {
        usedReserve = true;
      } else if (call.equals("swap") && usedReserve) {
        witness.accept(succeeded ? Detour.THAW : Detour.THAW_OVERTAKEN);
      }
    }
  }
}
