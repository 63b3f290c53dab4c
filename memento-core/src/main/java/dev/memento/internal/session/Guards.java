package dev.memento.internal.session;

import dev.memento.internal.heap.Hazards;
import dev.memento.internal.medium.SharedWords;
import dev.memento.lowlevel.Step;

/** A session's hazard pointers: those of the running step, and one for an unreleased claim. */
final class Guards {
  /** For a new block that is the step's result, and may be retired as soon as it is linked. */
  static final int RESULT = Step.GUARDS;

  /** Above the others, so that a scan cannot miss a block that is handed to it. */
  private static final int CLAIMED = RESULT + 1;

  private final SharedWords words;
  private final long[] copies = new long[CLAIMED + 1];

  /** A bit for each guard that the step has set. */
  private int used;

  private boolean holdsClaimed;

  Guards(Hazards hazards) {
    words = hazards.newGuards(CLAIMED + 1);
  }

  /** Returns the address that the step had guarded with it before, or 0. */
  long set(int guard, long address) {
    long before = (used & (1 << guard)) == 0 ? 0 : copies[guard];
    used |= 1 << guard;
    copies[guard] = address;
    words.set(guard, address);
    return before;
  }

  void clear() {
    for (; used != 0; used &= used - 1) {
      words.setRelease(Integer.numberOfTrailingZeros(used), 0);
    }
  }

  /** Keeps a block that is safe now beyond the end of the step. */
  void holdClaimed(long address) {
    holdsClaimed = true;
    words.setRelease(CLAIMED, address);
  }

  void releaseClaimed() {
    if (holdsClaimed) {
      words.setRelease(CLAIMED, 0);
      holdsClaimed = false;
    }
  }
}
