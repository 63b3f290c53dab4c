package dev.memento.cli;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.memento.cli.walk.Blocks;
import dev.memento.internal.file.FileView;
import dev.memento.internal.heap.Block;
import dev.memento.internal.pool.Name;
import dev.memento.internal.pool.PoolImage;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Damages a copy of a pool, and finds its way by the original. */
public final class Surgery implements AutoCloseable {
  public final Path file;
  public final PoolImage image;
  public final Blocks blocks;
  private final FileView original;

  public Surgery(Path pool, Path folder) throws IOException {
    file = Files.copy(pool, folder.resolve("damaged.pool"), REPLACE_EXISTING);
    original = FileView.open(pool, false);
    image = new PoolImage(original);
    blocks = new Blocks(image);
  }

  /** Returns the entry of a collection or a worker. */
  public Name name(String text) {
    return Stream.concat(image.structures().stream(), image.workers().stream())
        .filter(it -> it.text().equals(text))
        .findAny()
        .orElseThrow();
  }

  public long root(String name) {
    return name(name).root();
  }

  /** Follows the first cell of each block so many times. */
  public long along(long block, int links) {
    return links == 0 ? block : along(blocks.read(block, 0), links - 1);
  }

  public long load(long offset) {
    return original.load(offset);
  }

  /** Overwrites a word, and returns its offset. */
  public long store(long offset, long word) {
    write(offset, ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(word).array());
    return offset;
  }

  /** Overwrites a block's word, counting from its first cell, and returns its offset. */
  public long store(long block, int index, long word) {
    return store(Blocks.offset(block, index), word);
  }

  /** Flips a bit of a block's payload, and returns the block's offset. */
  public long flipPayload(long block) {
    long offset = Blocks.offset(block);
    long payload = offset + Block.payloadOffset(load(offset));
    store(payload, load(payload) ^ 0x1000);
    return offset;
  }

  public void write(long offset, byte[] bytes) {
    try (FileChannel channel = FileChannel.open(file, WRITE)) {
      channel.write(ByteBuffer.wrap(bytes), offset);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void cutAt(long length) throws IOException {
    try (FileChannel channel = FileChannel.open(file, WRITE)) {
      channel.truncate(length);
    }
  }

  @Override
  public void close() {
    original.close();
  }
}
