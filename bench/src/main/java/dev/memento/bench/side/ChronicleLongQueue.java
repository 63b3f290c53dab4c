package dev.memento.bench.side;

import java.util.Objects;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ChronicleQueue;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.wire.DocumentContext;

/**
 * A Chronicle Queue of raw bytes, with an appender for each thread and one named tailer, whose
 * position survives a restart. A tailer is for one thread at a time, so several share it by a lock.
 */
final class ChronicleLongQueue implements LongQueue {
  /** Enough that no two threads' messages share a cache line. */
  private static final int MESSAGE_ROOM = 128;

  private final ChronicleQueue queue;
  private final ExcerptAppender[] appenders;
  private final Bytes<?>[] messages;
  private final ExcerptTailer tailer;

  ChronicleLongQueue(Room room) {
    Peers.checkChronicleIsOffline();
    queue = ChronicleQueue.singleBuilder(room.dir()).build();
    appenders = new ExcerptAppender[room.threads()];
    messages = new Bytes<?>[room.threads()];
    for (int thread = 0; thread < appenders.length; thread++) {
      appenders[thread] = queue.createAppender();
      messages[thread] = Bytes.allocateDirect(MESSAGE_ROOM);
      messages[thread].singleThreadedCheckDisabled(true);
      appenders[thread].singleThreadedCheckDisabled(true);
    }
    tailer = queue.createTailer("consumer");
    tailer.singleThreadedCheckDisabled(true);
  }

  @Override
  public void offer(int thread, long value) {
    Bytes<?> message = messages[thread];
    message.clear().writeLong(value);
    appenders[thread].writeBytes(message);
  }

  @Override
  public long poll(int thread) {
    if (appenders.length == 1) {
      return read();
    }
    synchronized (this) {
      return read();
    }
  }

  private long read() {
    try (DocumentContext document = tailer.readingDocument()) {
      return document.isPresent()
          ? Objects.requireNonNull(document.wire()).bytes().readLong()
          : NONE;
    }
  }

  @Override
  public void close() {
    queue.close();
    for (Bytes<?> message : messages) {
      message.releaseLast();
    }
  }
}
