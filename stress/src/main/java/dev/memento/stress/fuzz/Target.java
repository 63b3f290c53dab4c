package dev.memento.stress.fuzz;

import com.sun.management.ThreadMXBean;
import dev.memento.stress.harness.Verify;
import java.io.IOException;
import java.lang.management.ManagementFactory;

/** A reader that is given damaged input. Any bytes at all choose some damage. */
enum Target {
  HEADER,
  LOG,
  HEAP,
  CODEC;

  /** Some times what a sound pool takes, with the copies of its file. */
  private static final long MAX_ALLOCATION = 64 << 20;

  /** Throws an {@link AssertionError}, or what the reader threw, if that breaks a promise. */
  Outcome run(PoolTargets pools, byte[] input) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    Choices choices = new Choices(input);
    Outcome outcome =
        switch (this) {
          case HEADER -> pools.header(choices);
          case LOG -> pools.log(choices);
          case HEAP -> pools.heap(choices);
          case CODEC -> CodecTarget.run(choices);
        };
    long allocated = threads.getCurrentThreadAllocatedBytes() - before;
    Verify.that(allocated < MAX_ALLOCATION, "Too many bytes were allocated", allocated);
    return outcome;
  }
}
