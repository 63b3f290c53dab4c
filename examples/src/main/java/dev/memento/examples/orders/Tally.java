package dev.memento.examples.orders;

import dev.memento.Pure;

/** How many orders a customer has placed, and for how much. */
record Tally(long orders, long cents) {
  @Pure
  Tally plus(Tally other) {
    return new Tally(orders + other.orders, cents + other.cents);
  }
}
