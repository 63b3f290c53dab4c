package dev.memento.stress.fuzz;

import java.util.Arrays;
import java.util.List;

/** Reads a fuzzer's input as a series of decisions. Past its end, each is zero. */
final class Choices {
  private final byte[] input;
  private int next;

  Choices(byte[] input) {
    this.input = input;
  }

  int below(int bound) {
    return (int) (bytes(bound <= 256 ? 1 : Integer.BYTES) % bound);
  }

  <T> T of(List<T> options) {
    return options.get(below(options.size()));
  }

  long word() {
    return bytes(Long.BYTES);
  }

  /** Takes at most {@code length} bytes. */
  byte[] take(int length) {
    int from = next;
    next += Math.min(length, input.length - next);
    return Arrays.copyOfRange(input, from, next);
  }

  private long bytes(int count) {
    long value = 0;
    for (int i = 0; i < count && next < input.length; i++) {
      value |= (input[next++] & 0xFFL) << (Byte.SIZE * i);
    }
    return value;
  }
}
