package dev.memento.bench.workload;

import dev.memento.bench.side.Home;
import dev.memento.bench.side.MementoWords;

/** Each step adds 1 to a random one of so many words, by a detectable CAS. */
public record CasWords(int words) implements Recipe {
  @Override
  public boolean hasFences() {
    return true;
  }

  @Override
  public Workload open(Site site, int threads) throws Exception {
    int count = site.size(words);
    Site.Held<MementoWords> held = site.open(Home.MEMORY, threads, count, MementoWords::new);
    MementoWords store = held.store();
    Tally added = new Tally(threads);
    return new Workload() {
      @Override
      public void step(int thread, long number) {
        store.increment(thread, Dice.below(Dice.roll(number), count));
        added.add(thread, 1);
      }

      @Override
      public void verify() {
        if (store.sum() != added.sum()) {
          throw new IllegalStateException("the words' sum is not the number of steps");
        }
      }

      @Override
      public void close() throws Exception {
        held.close();
      }
    };
  }
}
