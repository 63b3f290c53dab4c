package dev.memento.cli.walk;

import dev.memento.codec.Codec;
import dev.memento.lowlevel.Buffer;
import dev.memento.lowlevel.Combiner;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A step in a pool where nothing runs: it needs no guards, has no record and cannot write. */
abstract class ReadOnlyStep implements Step {
  @Override
  public final void checkStack() {}

  @Override
  public final long protect(int guard, long block, int cell) {
    return read(block, cell);
  }

  @Override
  public final void guard(int guard, long block) {}

  @Override
  public final void argument(long value) {}

  @Override
  public final void argument(byte @Nullable [] encoded) {}

  @Override
  public final void argumentFrom(Buffer encoded) {}

  @Override
  public final Buffer buffer(int index) {
    return new Buffer();
  }

  @Override
  public final <T> T scratch(Supplier<T> factory) {
    return factory.get();
  }

  @Override
  public final void payload(long block, Buffer target) {
    target.setLength(0);
    target.append(Codec.BYTES, payload(block));
  }

  @Override
  public final long allocateFrom(Shape shape, Buffer payload) {
    throw onlyReads();
  }

  @Override
  public final void persistBeforeCommit(long block, int cell) {
    throw onlyReads();
  }

  @Override
  public final void pause(long nanos) {
    throw onlyReads();
  }

  @Override
  public final boolean isProvisional() {
    return false;
  }

  @Override
  public final boolean isRecorded() {
    return false;
  }

  @Override
  public final void record(long value, long resultBlock) {}

  @Override
  public final long recordedValue() {
    throw onlyReads();
  }

  @Override
  public final long recordedBlock() {
    throw onlyReads();
  }

  @Override
  public final boolean moveHint(long block, int hint, long expected, long update) {
    throw onlyReads();
  }

  @Override
  public final long allocate(Shape shape, byte[] payload) {
    throw onlyReads();
  }

  @Override
  public final long allocate(Shape shape) {
    throw onlyReads();
  }

  @Override
  public final long allocateFromReserve(Shape shape) {
    throw onlyReads();
  }

  @Override
  public final void discard(long block) {
    throw onlyReads();
  }

  @Override
  public final long randomSeed() {
    throw onlyReads();
  }

  @Override
  public final void initializeCell(long block, int cell, long word) {
    throw onlyReads();
  }

  @Override
  public final void initializeField(long block, int field, long value) {
    throw onlyReads();
  }

  @Override
  public final void retireOnSuccess(long block) {
    throw onlyReads();
  }

  @Override
  public final boolean swap(long block, int cell, long expected, long update) {
    throw onlyReads();
  }

  @Override
  public final boolean commit(
      long block, int cell, long expected, long update, long value, long result) {
    throw onlyReads();
  }

  @Override
  public final boolean swing(long block, int cell, long expected, long update) {
    throw onlyReads();
  }

  @Override
  public final void overwrite(long block, int cell, long word) {
    throw onlyReads();
  }

  @Override
  public final boolean insert(long block, int cell, long newBlock, long value, long result) {
    throw onlyReads();
  }

  @Override
  public final boolean insertUnflagged(
      long block, int cell, long newBlock, long value, long result) {
    throw onlyReads();
  }

  @Override
  public final boolean delete(long block, int cell, long value, long result) {
    throw onlyReads();
  }

  @Override
  public final void persist(long block, int cell) {
    throw onlyReads();
  }

  @Override
  public final Optional<Combiner.Answer> combine(
      int lane, Combiner combiner, long code, byte[] argument) {
    throw onlyReads();
  }

  @Override
  public final void awaitChange(long nanos) {
    throw onlyReads();
  }

  private static UnsupportedOperationException onlyReads() {
    return new UnsupportedOperationException("This step only reads");
  }
}
