package dev.memento.stress.fuzz;

import dev.memento.internal.heap.Checksum;
import dev.memento.internal.heap.Sealed;
import dev.memento.internal.log.Anchor;
import dev.memento.stress.harness.Verify;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * A group in a specimen's log. It knows how the log seals one, so that damage can get past that.
 *
 * @param start its offset in the file
 * @param length its bytes, without the padding
 */
record LogGroup(long position, int start, int length) {
  private static final int BLOCK = 4096;
  private static final int HEADER = 16;
  private static final int ENTRY = 72;

  /** Returns the groups from the head on, as far as sealing them anew changes nothing. */
  static List<LogGroup> in(Specimen specimen) {
    ByteBuffer file = ByteBuffer.wrap(specimen.bytes.clone()).order(ByteOrder.LITTLE_ENDIAN);
    int blocks = (file.limit() - specimen.heapBytes) / BLOCK;
    List<LogGroup> groups = new ArrayList<>();
    for (long position = Sealed.valueOf(file.getLong((int) Anchor.HEAD)); ; ) {
      int start = specimen.heapBytes + (int) (position % blocks) * BLOCK;
      LogGroup group = new LogGroup(position, start, lengthAt(file, start));
      long mark = file.getLong(start);
      group.seal(file);
      if (file.getLong(start) != mark) {
        Verify.that(groups.size() > 2, "The log's format has changed", groups);
        return groups;
      }
      groups.add(group);
      position += (group.length + BLOCK - 1) / BLOCK;
    }
  }

  void seal(ByteBuffer file) {
    CRC32C crc = new CRC32C();
    crc.update(file.slice(start + HEADER, lengthAt(file, start) - HEADER));
    file.putInt(start + Long.BYTES + Integer.BYTES, (int) crc.getValue());
    long mark = Checksum.add(Checksum.SEED, Sealed.valueOf(position));
    file.putLong(start, Checksum.add(mark, file.getLong(start + Long.BYTES)));
  }

  private static int lengthAt(ByteBuffer file, int start) {
    long lines = Integer.toUnsignedLong(file.getInt(start + Long.BYTES));
    return (int) Math.min(HEADER + lines * ENTRY, file.limit() - start);
  }
}
