package dev.memento.bench.side;

import com.intel.pmem.llpl.AnyHeap;
import com.intel.pmem.llpl.TransactionalHeap;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;

/** What LLPL's sides share. */
final class Llpl {
  private static final long LEAST_BYTES = 32 << 20;
  private static final long BYTES_AN_ENTRY = 256;

  private Llpl() {}

  /** Opens the kind of heap that makes each update atomic in a crash, or creates it. */
  static AnyHeap open(Room room) throws UnavailableException {
    Peers.checkPmdkFlushes();
    String path = room.dir().resolve("heap").toString();
    try {
      return TransactionalHeap.exists(path)
          ? TransactionalHeap.openHeap(path)
          : TransactionalHeap.createHeap(path, LEAST_BYTES + BYTES_AN_ENTRY * room.entries());
    } catch (LinkageError unloadable) {
      throw new UnavailableException(
          "install PMDK, on Linux on x86-64 (apt-get install libpmemobj1 libpmempool1)",
          unloadable);
    }
  }

  /** LLPL has no public way to close a heap, whose memory would stay taken until the JVM ends. */
  static void close(AnyHeap heap) throws ReflectiveOperationException {
    Method close = AnyHeap.class.getDeclaredMethod("close");
    close.setAccessible(true);
    close.invoke(heap);
  }

  /** Returns a key for a radix tree. */
  static byte[] key(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }
}
