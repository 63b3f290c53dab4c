package dev.memento.bench.side;

import com.intel.pmem.llpl.AnyHeap;
import com.intel.pmem.llpl.TransactionalHeap;
import com.intel.pmem.llpl.util.ConcurrentLongART;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;

/** LLPL's radix tree, on the kind of heap that makes each update atomic in a crash. */
final class LlplMap implements LongMap {
  private static final long LEAST_BYTES = 32 << 20;
  private static final long BYTES_AN_ENTRY = 256;

  private final AnyHeap heap;
  private final ConcurrentLongART tree;

  LlplMap(Room room) throws UnavailableException {
    Peers.checkPmdkFlushes();
    heap = heap(room);
    if (heap.getRoot() == 0) {
      tree = new ConcurrentLongART(heap, room.threads());
      heap.setRoot(tree.handle());
    } else {
      tree = ConcurrentLongART.fromHandle(heap, heap.getRoot());
    }
  }

  private static AnyHeap heap(Room room) throws UnavailableException {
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

  @Override
  public void put(int thread, long key, long value) {
    tree.put(bytes(key), value - NONE); // To the tree, 0 stands for no value.
  }

  @Override
  public void remove(int thread, long key) {
    tree.remove(bytes(key), value -> {});
  }

  @Override
  public long get(int thread, long key) {
    return tree.get(bytes(key)) + NONE;
  }

  /** LLPL has no public way to close a heap, whose memory would stay taken until the JVM ends. */
  @Override
  public void close() throws ReflectiveOperationException {
    Method close = AnyHeap.class.getDeclaredMethod("close");
    close.setAccessible(true);
    close.invoke(heap);
  }

  private static byte[] bytes(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }
}
