package dev.memento.bench.harness;

import dev.memento.bench.workload.Recipe;
import java.io.Serializable;

/**
 * One row of figures.
 *
 * @param work what one operation is
 * @param side who does it
 * @param threads how many threads do it at once
 * @param jvm the cases of a plan that agree in this share their JVMs, and run in the plan's order
 */
public record Case(String work, String side, int threads, String jvm, Recipe recipe, Timing timing)
    implements Serializable {
  /** Returns the name that is shown, and that a filter looks in. */
  public String name() {
    return work + ": " + sideAndThreads();
  }

  String sideAndThreads() {
    return side + ", " + threads + (threads == 1 ? " thread" : " threads");
  }
}
