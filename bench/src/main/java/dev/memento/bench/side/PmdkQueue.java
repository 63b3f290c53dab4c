package dev.memento.bench.side;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import jnr.ffi.LibraryLoader;
import jnr.ffi.LibraryOption;
import org.jspecify.annotations.Nullable;

/** The queue of {@code pmdk_queue.c}, which gcc compiles when it is first wanted. */
public final class PmdkQueue implements LongQueue {
  private static final String ADVICE = "install gcc and PMDK (apt-get install gcc libpmemobj-dev)";
  private static final long FAILED = -2;
  private static final long LEAST_BYTES = 16 << 20;
  private static final long BYTES_A_NODE = 160;

  private static @Nullable Functions loaded;

  /** The C functions, with pointers as numbers. Public for jnr-ffi. */
  public interface Functions {
    long queue_open(String path, long bytes);

    long queue_pool(long queue);

    String queue_error();

    void queue_close(long pool);

    long queue_offer(long pool, long queue, long value);

    long queue_poll(long pool, long queue);
  }

  private final Functions functions;
  private final long queue;
  private final long pool;

  PmdkQueue(Room room) throws IOException, InterruptedException, UnavailableException {
    Peers.checkPmdkFlushes();
    functions = functions();
    long bytes = LEAST_BYTES + BYTES_A_NODE * room.entries();
    queue = functions.queue_open(room.dir().resolve("queue.obj").toString(), bytes);
    if (queue == 0) {
      throw new IOException(functions.queue_error());
    }
    pool = functions.queue_pool(queue);
  }

  private static synchronized Functions functions()
      throws IOException, InterruptedException, UnavailableException {
    if (loaded == null) {
      try (Scratch scratch = new Scratch(Path.of(System.getProperty("java.io.tmpdir")))) {
        loaded =
            LibraryLoader.create(Functions.class)
                .option(LibraryOption.IgnoreError, true) // Saving errno would cost each call.
                .failImmediately()
                .load(compile("gcc", scratch.path()).toString());
      }
    }
    return loaded;
  }

  static Path compile(String compiler, Path dir)
      throws IOException, InterruptedException, UnavailableException {
    Path source = dir.resolve("pmdk_queue.c");
    Path library = dir.resolve("libpmdk_queue.so");
    try (InputStream text = PmdkQueue.class.getResourceAsStream("pmdk_queue.c")) {
      Files.copy(Objects.requireNonNull(text), source);
    }
    Process process;
    try {
      process =
          new ProcessBuilder(
                  compiler, "-O2", "-fPIC", "-shared", "-o" + library, "" + source, "-lpmemobj")
              .redirectErrorStream(true)
              .start();
    } catch (IOException absent) {
      throw new UnavailableException(ADVICE, absent);
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new UnavailableException(ADVICE, new IOException(output));
    }
    return library;
  }

  @Override
  public void offer(int thread, long value) throws IOException {
    check(functions.queue_offer(pool, queue, value));
  }

  @Override
  public long poll(int thread) throws IOException {
    long value = functions.queue_poll(pool, queue);
    check(value);
    return value;
  }

  private void check(long result) throws IOException {
    if (result == FAILED) {
      throw new IOException("a transaction aborted: " + functions.queue_error());
    }
  }

  @Override
  public void close() {
    functions.queue_close(pool);
  }
}
