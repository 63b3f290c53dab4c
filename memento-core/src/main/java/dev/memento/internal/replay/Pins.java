package dev.memento.internal.replay;

import dev.memento.internal.heap.Block;
import dev.memento.internal.heap.Hazards;
import dev.memento.internal.medium.SharedWords;
import java.util.ArrayList;
import java.util.List;

/** Keeps the blocks that a worker's latest records name from being reused: one for each label. */
final class Pins {
  private static final int ROW = 4;

  private final Hazards hazards;
  private final List<SharedWords> rows = new ArrayList<>();
  private final List<Label> labels = new ArrayList<>();

  Pins(Hazards hazards) {
    this.hazards = hazards;
  }

  /** Pins a block that is guarded now, or nothing if it is 0, in place of the label's last one. */
  void set(Label label, long reference) {
    if (label.pin < 0) {
      if (reference == 0) {
        return;
      }
      if (labels.size() == ROW * rows.size()) {
        rows.add(hazards.newPins(ROW));
      }
      labels.add(label);
      label.pin = labels.size() - 1;
    }
    rows.get(label.pin / ROW).setRelease(label.pin % ROW, Block.address(reference));
  }

  /** Unpins for the records before {@code stamp}, which no replay can reach any more. */
  void releaseBefore(long stamp) {
    for (int i = 0; i < labels.size(); i++) {
      Label label = labels.get(i);
      if (label.latest().block != 0 && label.latest().stamp < stamp) {
        set(label, 0);
        label.latest().forget();
      }
    }
  }
}
