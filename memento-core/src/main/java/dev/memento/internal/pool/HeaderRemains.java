package dev.memento.internal.pool;

import dev.memento.error.MementoException;
import dev.memento.error.PoolCorruptException;
import dev.memento.internal.heap.Chunks;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.heap.HeapPolicy;
import dev.memento.internal.heap.Sealed;
import dev.memento.internal.heap.Space;
import dev.memento.internal.log.Anchor;
import dev.memento.internal.log.Device;
import dev.memento.internal.log.LogPolicy;
import dev.memento.internal.log.LogRemains;
import dev.memento.internal.log.Reproducer;
import dev.memento.internal.pool.PoolImage.Fault;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Does on a view what a {@link Header} does when a pool opens, and where that refuses, as much of
 * it as the damage allows.
 */
final class HeaderRemains implements Space {
  private static final long NO_WORD = -1;
  private static final String HEADER_COST = "what the header said, or what lay past the file's end";

  /** How much of the file the log's unapplied groups took. */
  final long logBytes;

  /** How the pool was left, unless that word is damaged. */
  final Optional<PoolState> state;

  /** Whether anything in the header says that the file is a pool. */
  final boolean recognized;

  private final Device view;
  private final Map<String, Fault> faults = new LinkedHashMap<>();
  private final int limit;

  /**
   * Reads the header and applies the log.
   *
   * @throws MementoException if the file holds no pool yet, or one of another format
   */
  HeaderRemains(Device view) {
    this.view = view;
    long magic = view.size() < Long.BYTES ? NO_WORD : view.load(0);
    Optional<Long> version = quietly(() -> Sealed.read(view, Header.VERSION));
    recognized = magic == Header.MAGIC || version.isPresent();
    logBytes = quietly(() -> LogRemains.bytes(view)).orElse(0L);
    Settings settings = new Settings(0, Settings.LARGEST, false, HeapPolicy.DEFAULT);
    if (noting(0, () -> new Header(view, settings)).isPresent()) {
      if (magic != Header.MAGIC) { // Opening has just created it.
        throw new MementoException(view.name() + " holds no pool yet; opening it would create one");
      }
    } else if (version.isPresent() && version.get() != Header.FORMAT_VERSION) {
      throw new MementoException(faults().get(0).finding().problem());
    } else {
      saveLog();
    }
    int whole = Chunks.covering(view.size());
    limit = (int) Math.min(whole, sealed(Header.LENGTH).orElse((long) whole));
    pad(Chunks.bytes(Math.max(limit, Header.FIRST_CHUNK)));
    state = sealed(Header.STATE).flatMap(this::decode);
  }

  List<Fault> faults() {
    return List.copyOf(faults.values());
  }

  @Override
  public int first() {
    return Header.FIRST_CHUNK;
  }

  @Override
  public int limit() {
    return limit;
  }

  @Override
  public int maxLimit() {
    return limit;
  }

  @Override
  public long maxSize() {
    return Chunks.bytes(limit);
  }

  @Override
  public void growTo(int ignored) {
    throw new UnsupportedOperationException("No pool runs on a view");
  }

  private void saveLog() {
    if (quietly(() -> Anchor.hasLog(view)).orElse(false)) {
      pad(view.size() + LogPolicy.LARGEST_LOG); // In case the file is cut off within it.
    }
    try {
      Reproducer.recover(view);
    } catch (PoolCorruptException damaged) {
      note(Finding.of(Anchor.HEAD, damaged), "any changes that were only in the log from there on");
      quietly(() -> LogRemains.apply(view));
    }
  }

  private void pad(long size) {
    try {
      view.grow(size);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Optional<PoolState> decode(long bits) {
    Optional<PoolState> decoded = PoolState.decode(bits);
    if (decoded.isEmpty()) {
      note(new Finding(Header.STATE, "its header has a state that no pool can be in"), HEADER_COST);
    }
    return decoded;
  }

  private Optional<Long> sealed(long address) {
    return noting(address, () -> Sealed.read(view, address));
  }

  private <T> Optional<T> noting(long offset, Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (PoolCorruptException damaged) {
      note(Finding.of(offset, damaged), HEADER_COST);
      return Optional.empty();
    }
  }

  /** The header refuses a damaged log too; a later, closer look knows better where that is. */
  private void note(Finding finding, String cost) {
    faults.put(finding.problem(), new Fault(finding, cost));
  }

  private static <T> Optional<T> quietly(Supplier<T> reading) {
    try {
      return Optional.of(reading.get());
    } catch (PoolCorruptException damaged) {
      return Optional.empty();
    }
  }
}
