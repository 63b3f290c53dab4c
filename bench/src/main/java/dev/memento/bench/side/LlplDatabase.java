package dev.memento.bench.side;

import com.intel.pmem.llpl.AnyHeap;
import com.intel.pmem.llpl.AnyMemoryBlock;
import com.intel.pmem.llpl.Transaction;
import com.intel.pmem.llpl.util.LongART;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;

/**
 * LLPL's transactions, on a block of rows and on its own ordered index, a radix tree. They isolate
 * nothing, so each account has a lock, and the tree has one.
 */
final class LlplDatabase implements Database {
  private final AnyHeap heap;
  private final int rows;

  /** The rows, and then the tree's handle. */
  private final AnyMemoryBlock block;

  private final LongART tree;
  private final Object[] locks;

  LlplDatabase(Room room, int rows) throws UnavailableException {
    this.rows = rows;
    heap = Llpl.open(room);
    if (heap.getRoot() == 0) {
      block = heap.allocateMemoryBlock(offset(rows + 1));
      tree = new LongART(heap);
      block.setLong(offset(rows), tree.handle());
      heap.setRoot(block.handle());
    } else {
      block = heap.memoryBlockFromHandle(heap.getRoot());
      tree = LongART.fromHandle(heap, block.getLong(offset(rows)));
    }
    locks = Stream.generate(Object::new).limit(rows).toArray();
  }

  @Override
  public synchronized void put(int thread, long key, long value) {
    tree.put(Llpl.key(key), value - NONE); // To the tree, 0 stands for no value.
  }

  @Override
  public synchronized void remove(int thread, long key) {
    tree.remove(Llpl.key(key), value -> {});
  }

  @Override
  public synchronized long get(int thread, long key) {
    return tree.get(Llpl.key(key)) + NONE;
  }

  @Override
  public void openAccounts(long cents) {
    for (int account = 0; account < rows; account++) {
      block.setLong(offset(account), cents);
    }
  }

  @Override
  public void transfer(int thread, int from, int to, long cents) {
    synchronized (locks[Math.min(from, to)]) {
      synchronized (locks[Math.max(from, to)]) {
        long balance = balance(from);
        if (balance >= cents) {
          Transaction.create(
              heap,
              () -> {
                block.setLong(offset(from), balance - cents);
                block.setLong(offset(to), balance(to) + cents);
              });
        }
      }
    }
  }

  @Override
  public long balance(int account) {
    return block.getLong(offset(account));
  }

  @Override
  public void subscribe(LongUnaryOperator numbers) {
    for (int row = 0; row < rows; row++) {
      put(0, numbers.applyAsLong(row), row);
    }
  }

  /** On this heap, a lone write is a transaction. */
  @Override
  public synchronized void relocate(int thread, long number, long location) {
    block.setLong(offset(get(thread, number)), location);
  }

  @Override
  public synchronized long location(long number) {
    return block.getLong(offset(get(0, number)));
  }

  @Override
  public void close() throws ReflectiveOperationException {
    Llpl.close(heap);
  }

  private static long offset(long row) {
    return row * Long.BYTES;
  }
}
