package dev.memento.bench.harness;

import com.sun.management.ThreadMXBean;
import dev.memento.bench.side.Boxes;
import java.lang.management.ManagementFactory;
import javax.management.JMException;
import javax.management.ObjectName;

/** Asks the JVM about itself. */
final class Jvm {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int POLL_MILLIS = 5;

  private Jvm() {}

  /** Returns what this thread has ever allocated on the Java heap. */
  static long allocatedBytes() {
    return THREADS.getCurrentThreadAllocatedBytes();
  }

  /** Returns the size of a {@code Long}. */
  static long boxBytes() {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 3; i++) { // The first may load classes.
      long before = allocatedBytes();
      var unused = Boxes.of(Long.MAX_VALUE);
      least = Math.min(least, allocatedBytes() - before);
    }
    return least;
  }

  /** Waits until no method is being compiled or is queued for it, or for about so long. */
  static void awaitCompiler(int millis) throws JMException, InterruptedException {
    for (int waited = 0; waited < millis && isCompiling(); waited += POLL_MILLIS) {
      Thread.sleep(POLL_MILLIS);
    }
  }

  private static boolean isCompiling() throws JMException {
    Object queues =
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                "compilerQueue",
                null,
                null);
    return queues.toString().contains("::");
  }
}
