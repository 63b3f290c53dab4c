package dev.memento.bench.workload;

import dev.memento.bench.side.Home;
import dev.memento.bench.side.Room;
import dev.memento.bench.side.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;

/** The least that a durable update costs on a disk: overwrite one block, and {@code fdatasync}. */
public record SyncFloor() implements Recipe {
  private static final int BLOCK_BYTES = 4096;

  private record BlockFile(FileChannel channel) implements Store {
    static BlockFile create(Room room) throws IOException {
      return new BlockFile(
          FileChannel.open(
              room.dir().resolve("block"),
              StandardOpenOption.CREATE_NEW,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE));
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }

  @Override
  public Workload open(Site site, int threads) throws Exception {
    Site.Held<BlockFile> held = site.open(Home.DISK, threads, 1, BlockFile::create);
    FileChannel file = held.store().channel;
    ByteBuffer block = ByteBuffer.allocateDirect(BLOCK_BYTES);
    return new Workload() {
      @Override
      public void step(int thread, long number) throws IOException {
        block.clear().putLong(0, number);
        while (block.hasRemaining()) {
          file.write(block, block.position());
        }
        file.force(/* metaData= */ false);
      }

      @Override
      public void verify() throws IOException {
        if (file.size() != BLOCK_BYTES) {
          throw new IllegalStateException("the file is not one block");
        }
      }

      @Override
      public void close() throws Exception {
        held.close();
      }
    };
  }
}
