package dev.memento.bench.side;

import java.util.Map;

/** What the peers need of the process that they run in. */
public final class Peers {
  /**
   * PMDK then writes cache lines back, as {@code emulatePmem()} does, rather than call {@code
   * msync}; and it takes its page faults when a pool is made, before anything is timed.
   */
  public static final Map<String, String> ENVIRONMENT =
      Map.of("PMEM_IS_PMEM_FORCE", "1", "PMEMOBJ_CONF", "prefault.at_create=1");

  private Peers() {}

  static void checkPmdkFlushes() {
    if (!"1".equals(System.getenv("PMEM_IS_PMEM_FORCE"))) {
      throw new IllegalStateException("PMDK needs PMEM_IS_PMEM_FORCE=1 in the environment");
    }
  }

  /** Comes before any of Chronicle's classes is used. */
  static void checkChronicleIsOffline() {
    if (!Boolean.getBoolean("chronicle.analytics.disable")) {
      throw new IllegalStateException("Chronicle needs -Dchronicle.analytics.disable=true");
    }
  }
}
