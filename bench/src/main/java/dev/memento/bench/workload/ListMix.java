package dev.memento.bench.workload;

import dev.memento.bench.side.Home;
import dev.memento.bench.side.MementoList;

/**
 * Inserts, deletes and finds of random keys from 1 to {@code range}, on a list that starts with
 * about half of them.
 *
 * @param insertPercent the share of inserts, and also that of deletes
 */
public record ListMix(int range, int insertPercent) implements Recipe {
  @Override
  public boolean hasFences() {
    return true;
  }

  @Override
  public Workload open(Site site, int threads) throws Exception {
    Site.Held<MementoList> held = site.open(Home.MEMORY, threads, range, MementoList::new);
    MementoList list = held.store();
    Tally sum = new Tally(threads);
    for (int key = range; key > 0; key--) {
      if (Dice.percent(Dice.roll(-key)) < 50 && list.add(0, key)) {
        sum.add(0, key);
      }
    }
    return new Workload() {
      @Override
      public void step(int thread, long number) {
        long roll = Dice.roll(number);
        int key = 1 + Dice.below(roll, range);
        int percent = Dice.percent(roll);
        if (percent < insertPercent) {
          sum.add(thread, list.add(thread, key) ? key : 0);
        } else if (percent < 2 * insertPercent) {
          sum.add(thread, list.remove(thread, key) ? -key : 0);
        } else {
          var unused = list.contains(thread, key);
        }
      }

      @Override
      public void verify() {
        if (list.sum() != sum.sum()) {
          throw new IllegalStateException("the list's keys are not those added and not removed");
        }
      }

      @Override
      public long boxes() {
        return list.boxes();
      }

      @Override
      public void close() throws Exception {
        held.close();
      }
    };
  }
}
