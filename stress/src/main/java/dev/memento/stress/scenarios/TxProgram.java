package dev.memento.stress.scenarios;

import dev.memento.error.PoolFullException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The body of a transaction, which runs alike on a {@link TxStore} and on a {@link TxModel}. */
record TxProgram(List<Instruction> instructions) {
  /** What a program runs on. Only an object that does not exist reads as null. */
  interface Memory {
    @Nullable Long read(Place place);

    void write(Place place, long value);

    int allocate(long value);

    void free(Place object);

    /** Returns the values of so many keys, from the first on. */
    List<Long> scan(int first, int count);

    /** Returns whether {@link Verb#RUN_OUT} is to find the pool full. */
    boolean isFull();
  }

  enum Verb {
    READ,
    WRITE,
    /** Reads and then writes, so that a lost or doubled commit shows. */
    ADD,
    ALLOCATE,
    FREE,
    SCAN,
    /** Throws {@link Refusal}. */
    REFUSE,
    /** Finds the pool full in the first attempt, so that the transaction has to make room. */
    RUN_OUT
  }

  record Instruction(Verb verb, Place place, long value) {
    /** For a verb that has no place. */
    Instruction(Verb verb, long value) {
      this(verb, Place.VARIABLE, value);
    }

    @Override
    public String toString() {
      String name = verb.name().toLowerCase(Locale.ROOT);
      return switch (verb) {
        case READ, FREE -> name + " " + place;
        case WRITE, ADD, SCAN -> name + " " + place + " " + value;
        case ALLOCATE -> name + " " + value;
        case REFUSE, RUN_OUT -> name;
      };
    }
  }

  /** A body's own exception. */
  static final class Refusal extends RuntimeException {
    static final String RESULT = "refused";

    private static final long serialVersionUID = 1;

    Refusal() {
      super(RESULT, null, false, false);
    }
  }

  /** The least number that an array keeps in a block of its own. */
  static final long BOXED = 1L << 42;

  static TxProgram of(Instruction... instructions) {
    return new TxProgram(List.of(instructions));
  }

  static Instruction read(Place place) {
    return new Instruction(Verb.READ, place, 0);
  }

  static Instruction write(Place place, long value) {
    return new Instruction(Verb.WRITE, place, value);
  }

  static Instruction add(Place place, long value) {
    return new Instruction(Verb.ADD, place, value);
  }

  boolean refuses() {
    return instructions.stream().anyMatch(it -> it.verb == Verb.REFUSE);
  }

  /** Returns all that it saw: as null, as one number or as text, which steps record differently. */
  @Nullable Object run(Memory memory) {
    List<@Nullable Object> seen = new ArrayList<>();
    for (Instruction it : instructions) {
      switch (it.verb) {
        case READ -> seen.add(memory.read(it.place));
        case WRITE -> {
          if (it.place.kind() != Place.Kind.OBJECT || memory.read(it.place) != null) {
            memory.write(it.place, it.value);
          }
        }
        case ADD -> {
          Long old = memory.read(it.place);
          if (old != null) {
            memory.write(it.place, old + it.value);
          }
          seen.add(old);
        }
        case ALLOCATE -> seen.add(memory.allocate(it.value));
        case FREE -> {
          if (memory.read(it.place) != null) {
            memory.free(it.place);
          }
        }
        case SCAN -> seen.add(memory.scan(it.place.index(), (int) it.value));
        case REFUSE -> throw new Refusal();
        case RUN_OUT -> {
          if (memory.isFull()) {
            throw new PoolFullException("There is no room");
          }
        }
      }
    }
    if (seen.size() == 1 && seen.get(0) instanceof Number number) {
      return number;
    }
    return seen.isEmpty() ? null : seen.toString();
  }

  @Override
  public String toString() {
    return instructions.toString();
  }
}
