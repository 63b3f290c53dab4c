package dev.memento.examples.orders;

import java.util.List;
import java.util.SplittableRandom;

/** What a customer has bought. */
record Order(long number, String customer, long cents) {
  private static final List<String> CUSTOMERS = List.of("bakery", "cafe", "hotel", "school");

  /** Stands for reading a feed at an offset: the same number always gives the same order. */
  static Order fromFeed(long number) {
    SplittableRandom random = new SplittableRandom(number);
    String customer = CUSTOMERS.get(random.nextInt(CUSTOMERS.size()));
    return new Order(number, customer, random.nextLong(100, 10_000));
  }
}
