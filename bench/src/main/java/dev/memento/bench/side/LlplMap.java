package dev.memento.bench.side;

import com.intel.pmem.llpl.AnyHeap;
import com.intel.pmem.llpl.util.ConcurrentLongART;

/** LLPL's radix tree, on the kind of heap that makes each update atomic in a crash. */
final class LlplMap implements LongMap {
  private final AnyHeap heap;
  private final ConcurrentLongART tree;

  LlplMap(Room room) throws UnavailableException {
    heap = Llpl.open(room);
    if (heap.getRoot() == 0) {
      tree = new ConcurrentLongART(heap, room.threads());
      heap.setRoot(tree.handle());
    } else {
      tree = ConcurrentLongART.fromHandle(heap, heap.getRoot());
    }
  }

  @Override
  public void put(int thread, long key, long value) {
    tree.put(Llpl.key(key), value - NONE); // To the tree, 0 stands for no value.
  }

  @Override
  public void remove(int thread, long key) {
    tree.remove(Llpl.key(key), value -> {});
  }

  @Override
  public long get(int thread, long key) {
    return tree.get(Llpl.key(key)) + NONE;
  }

  @Override
  public void close() throws ReflectiveOperationException {
    Llpl.close(heap);
  }
}
