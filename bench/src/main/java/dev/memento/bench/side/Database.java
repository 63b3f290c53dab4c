package dev.memento.bench.side;

import java.util.function.LongUnaryOperator;

/**
 * One side's transactional store. Each update is one transaction. It is used in one way only: as an
 * ordered map, as a bank, or as a table of subscribers. The last two need it opened with rows.
 */
public interface Database extends LongMap {
  /** Gives every account the same balance. */
  void openAccounts(long cents) throws Exception;

  /** Moves money between two different accounts, unless the first has too little. */
  void transfer(int thread, int from, int to, long cents) throws Exception;

  /** Returns an account's balance. */
  long balance(int account) throws Exception;

  /** Adds every subscriber, at location 0 and with the number that its row maps to. */
  void subscribe(LongUnaryOperator numbers) throws Exception;

  /** Finds a subscriber by number, and sets its location. */
  void relocate(int thread, long number, long location) throws Exception;

  /** Returns a subscriber's location. */
  long location(long number) throws Exception;
}
