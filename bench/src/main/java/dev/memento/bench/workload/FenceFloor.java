package dev.memento.bench.workload;

import dev.memento.bench.side.UnavailableException;
import dev.memento.shim.LineBatch;
import dev.memento.shim.Shim;
import java.io.IOException;
import jnr.ffi.Memory;
import jnr.ffi.Pointer;

/** The least that a durable update costs on persistent memory: a store, a write-back, a fence. */
public record FenceFloor() implements Recipe {
  @Override
  public Workload open(Site site, int threads) throws UnavailableException {
    LineBatch batch;
    try {
      batch = Shim.load().newBatch();
    } catch (IOException unloadable) {
      throw new UnavailableException(String.valueOf(unloadable.getMessage()), unloadable);
    }
    Pointer memory = Memory.allocateDirect(jnr.ffi.Runtime.getSystemRuntime(), 256);
    long offset = 128; // The line is then wholly within the allocation.
    return new Workload() {
      @Override
      public void step(int thread, long number) {
        memory.putLong(offset, number);
        batch.add(memory.address() + offset, Long.BYTES);
        batch.fence();
      }

      /** There is no store to ask. */
      @Override
      public void verify() {}

      @Override
      public void close() {}
    };
  }
}
