package dev.memento.testkit.search;

import dev.memento.testkit.memory.PendingWord;
import dev.memento.testkit.schedule.Access;
import dev.memento.testkit.schedule.Event;
import dev.memento.testkit.schedule.Plan;
import dev.memento.testkit.schedule.Point;
import dev.memento.testkit.schedule.Strategy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The events of one random run. Each seed first draws a temper: how often to switch, how long to
 * keep a thread waiting, how many faults. No one distribution finds every kind of bug.
 *
 * <p>It leans toward the places where such bugs live. It likes to switch around a CAS, so that
 * threads meet each other's claims; to leave a thread asleep while others run whole operations; to
 * cut the power just before a fence, when the most is at stake; and to strike again during
 * recovery.
 */
public final class RandomStrategy implements Strategy {
  private static final double[] SWITCH_RATES = {0.003, 0.02, 0.08, 0.3};
  private static final double[] RATES_NEAR_CAS = {0, 0.1, 0.3, 0.6};

  private final SplittableRandom random;
  private final List<Event.Kind> kinds;
  private final int length;
  private final double switchRate;
  private final double rateNearCas;
  private final double napRate;
  private final Plan background;
  private final Map<Integer, Integer> asleepUntil = new HashMap<>();

  private int now;
  private int faultsLeft;
  private int faultAt;
  private Event.Kind fault = Event.Kind.KILL;
  private boolean waitsForFence;
  private boolean afterCas;

  /** Creates the strategy of a seed, for a scenario whose quiet run has {@code length} points. */
  public RandomStrategy(long seed, List<Event.Kind> kinds, int length) {
    random = new SplittableRandom(seed);
    this.kinds = kinds;
    this.length = Math.max(length, 2);
    switchRate = SWITCH_RATES[random.nextInt(SWITCH_RATES.length)];
    rateNearCas = RATES_NEAR_CAS[random.nextInt(RATES_NEAR_CAS.length)];
    napRate = random.nextBoolean() ? 0.05 : 0.4;
    background =
        new Plan(
            List.of(),
            random.nextInt(4) == 0 ? 3 : 1,
            random.nextBoolean() ? 0 : random.nextLong());
    faultsLeft = kinds.isEmpty() ? 0 : 1 + random.nextInt(2) * random.nextInt(5);
    aim(this.length);
  }

  /** Returns the behaviour of the heap and the clock in this run. */
  public Plan background() {
    return background;
  }

  @Override
  public @Nullable Event decide(Point point) {
    now++;
    if (faultsLeft > 0 && now >= faultAt && canStrike(point)) {
      boolean lost = fault == Event.Kind.THREAD_CRASH && random.nextInt(4) == 0;
      Event event = point.fault(lost ? Event.Kind.THREAD_LOSS : fault);
      faultsLeft--;
      int recovery = point.access() == Access.DISK ? 10 : 40; // Replaying a log has few points.
      aim(random.nextBoolean() ? Math.min(recovery, length) : length / 2);
      return event.kind() == Event.Kind.POWER_CUT ? event.losing(losses(point)) : event;
    }
    if (point.justSwitchedTo() || !(point.access().isShared() || point.justDispatched())) {
      return null;
    }
    boolean nearCas = afterCas || point.access() == Access.CAS;
    afterCas = point.access() == Access.CAS;
    double rate = point.justDispatched() ? 0.5 : switchRate + (nearCas ? rateNearCas : 0);
    return random.nextDouble() < rate ? preempt(point) : null;
  }

  private void aim(int within) {
    if (faultsLeft > 0) {
      faultAt = now + 1 + random.nextInt(within);
      fault = kinds.get(random.nextInt(kinds.size()));
      waitsForFence = random.nextInt(4) < (fault == Event.Kind.POWER_CUT ? 3 : 1);
    }
  }

  private boolean canStrike(Point point) {
    boolean needsThread = fault == Event.Kind.THREAD_CRASH || fault == Event.Kind.STALL;
    boolean needsDisk = fault == Event.Kind.DISK_ERROR || fault == Event.Kind.DISK_FULL;
    return point.access() != Access.LOCK
        && !(needsThread && point.actor() == 0)
        && (!needsDisk || point.access() == Access.DISK)
        && (!waitsForFence || point.access().isFence());
  }

  private @Nullable Event preempt(Point point) {
    List<Integer> awake =
        point.others().stream().filter(other -> asleepUntil.getOrDefault(other, 0) <= now).toList();
    if (awake.isEmpty()) {
      return null;
    }
    if (random.nextDouble() < napRate) {
      asleepUntil.put(point.actor(), now + random.nextInt(length / 2));
    }
    return point.switchTo(awake.get(random.nextInt(awake.size())));
  }

  private Map<Long, Integer> losses(Point point) {
    List<PendingWord> pending = point.pending();
    double[] rates = {1, 0.9, 0.5, 0.15, 1.0 / (1 + pending.size())};
    double rate = rates[random.nextInt(rates.length)];
    // By line or sector, a record is likely to be kept or lost whole; by word, to be torn.
    int grain = random.nextBoolean() ? Long.BYTES : point.access() == Access.DISK ? 512 : 64;
    Map<Long, Boolean> lost = new HashMap<>();
    Map<Long, Integer> losses = new TreeMap<>();
    for (PendingWord word : pending) {
      if (lost.computeIfAbsent(word.address() / grain, unit -> random.nextDouble() < rate)) {
        losses.put(word.address(), 1 + random.nextInt(word.values().size() - 1));
      }
    }
    return losses;
  }
}
