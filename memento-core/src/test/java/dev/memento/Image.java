package dev.memento;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.error.PoolCorruptException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The bytes of a pool's file, to be damaged and written back. */
final class Image {
  // The header's words. Each but the first holds a value below its checksum.
  static final int MAGIC = 0;
  static final int VERSION = 8;
  static final int LENGTH = 16;
  static final int STATE = 24;
  static final int ROOTS = 64;
  static final long VALUE = (1L << 40) - 1;

  private final Path path;
  private byte[] bytes;

  Image(Path path) throws IOException {
    this(path, Files.readAllBytes(path));
  }

  Image(Path path, byte[] bytes) {
    this.path = path;
    this.bytes = bytes;
  }

  Image copy() {
    return new Image(path, bytes.clone());
  }

  long word(long address) {
    return words().getLong((int) address);
  }

  /** Returns where some ASCII text first occurs. */
  int find(String text) {
    int at = new String(bytes, ISO_8859_1).indexOf(text);
    assertThat(at).as("offset of %s", text).isNotNegative();
    return at;
  }

  Image set(long address, long word) {
    words().putLong((int) address, word);
    return this;
  }

  Image flip(long address) {
    bytes[(int) address] ^= 1;
    return this;
  }

  Image resize(int length) {
    bytes = Arrays.copyOf(bytes, length);
    return this;
  }

  void save() throws IOException {
    Files.write(path, bytes);
  }

  /** Saves the image, and checks that each mode refuses it and leaves it as it is. */
  void assertRefused(String... words) throws IOException {
    save();
    for (Durability mode : Durability.values()) {
      assertThatThrownBy(() -> Pool.builder(path).durability(mode).open().close(), "%s", mode)
          .isInstanceOf(PoolCorruptException.class)
          .hasMessageContaining(path.toString())
          .hasMessageContainingAll(words);
      assertThat(Arrays.mismatch(Files.readAllBytes(path), bytes))
          .as("first byte that %s changed", mode)
          .isEqualTo(-1);
    }
  }

  private ByteBuffer words() {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
