package dev.memento.examples.payments;

import java.io.IOException;
import java.util.UUID;

/** The world outside the pool. */
interface CardNetwork {
  /** A stand-in that approves each card but "declined", and cannot reach the card "offline". */
  CardNetwork PRETEND =
      (id, card, cents) -> {
        if (card.equals("offline")) {
          throw new IOException("the card's bank does not answer");
        }
        return !card.equals("declined");
      };

  /** Returns whether the charge is approved. It is made once, however often its id comes. */
  boolean charge(UUID id, String card, long cents) throws IOException;
}
