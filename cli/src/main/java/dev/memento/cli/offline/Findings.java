package dev.memento.cli.offline;

import dev.memento.internal.heap.Finding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The first findings in a pool: one for each offset, since several checks may meet one fault. */
public final class Findings {
  /**
   * A finding and the part of the pool that it is in.
   *
   * @param part "pool", "heap", "collection" or "worker"
   * @param name that of the collection or the worker, unless it is lost
   */
  public record Located(String part, @Nullable String name, Finding finding) {}

  private static final int LIMIT = 1000;

  private final Map<Long, Located> byOffset = new LinkedHashMap<>();
  private boolean overflowed;

  /** Returns them in the order in which they were made. */
  public List<Located> list() {
    return List.copyOf(byOffset.values());
  }

  /** Returns whether there are none. */
  public boolean isEmpty() {
    return byOffset.isEmpty();
  }

  /** Returns whether there were more than are kept. */
  public boolean overflowed() {
    return overflowed;
  }

  /** Returns what takes the findings in one part. */
  Consumer<Finding> in(String part, String name) {
    return finding -> {
      if (byOffset.size() < LIMIT) {
        byOffset.putIfAbsent(
            finding.offset(), new Located(part, name.isEmpty() ? null : name, finding));
      } else {
        overflowed |= !byOffset.containsKey(finding.offset());
      }
    };
  }
}
