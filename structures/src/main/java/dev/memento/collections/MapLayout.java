package dev.memento.collections;

import dev.memento.Pure;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Step;
import dev.memento.lowlevel.Word;

/**
 * The blocks of a map, and where a key belongs in them.
 *
 * <pre>
 * root       | directory, tagged with its depth | seed | seed | cells | probes | window | mask | sum |
 * directory  | the 2^depth forks of that depth | the directory before it | cursor (a hint) |
 * fork       | low side | high side |, each a fork, or a segment tagged with its capacity
 * segment    | {@link MapSlot}s ... |
 * item       | see {@link MapItem} |
 * hash       | route: 21 | home: 13 |
 * </pre>
 *
 * <p>The forks form a binary trie over the route, and a directory is a shortcut past its upper
 * levels. Both last as long as the map. The home says where in a segment the search begins.
 */
record MapLayout(long root, long seed0, long seed1, Geometry geometry) {
  /**
   * What is fixed when a map is created. Only tests depart from the default.
   *
   * @param cells the capacity from which a segment is split rather than enlarged
   * @param probes how many slots an insert may have to pass before it makes room
   * @param window how many bits of the route a slot remembers: a power of two, at most 8
   * @param hashMask the bits of the hash that are used; with few, keys collide
   */
  record Geometry(int cells, int probes, int window, long hashMask) {
    /** With its header, a segment is 4 KiB. It splits when about two thirds full. */
    static final Geometry DEFAULT = new Geometry(511, 32, 8, -1);

    /**
     * Returns one in which each insert first replaces its segment, and hashes have so many bits.
     */
    static Geometry tiny(int cells, int hashBits) {
      return new Geometry(cells, 0, 2, hashBits == 0 ? 0 : -1L << (Long.SIZE - hashBits));
    }
  }

  /** The depth of the deepest segments, which get larger instead of splitting. */
  static final int ROUTE_BITS = 21;

  static final int HOME_BITS = 13;
  static final int HASH_BITS = ROUTE_BITS + HOME_BITS;

  /** The root's cell. */
  static final int DIRECTORY = 0;

  /** A directory's hint: so many of its forks have only forks below them. */
  static final int CURSOR = 0;

  /** A smaller segment would be copied too often by a key that comes and goes. */
  private static final int SMALLEST = 63;

  static final Shape FORK = new Shape(2, 0, 0);
  static final Shape ROOT = new Shape(1, 0, 7);
  private static final int SEED_0 = 0;
  private static final int SEED_1 = 1;
  private static final int CELLS = 2;
  private static final int PROBES = 3;
  private static final int WINDOW = 4;
  private static final int HASH_MASK = 5;
  private static final int CHECKSUM = 6;

  /** Returns the root of a new map with two small segments. */
  static long create(Step step, Geometry geometry) {
    int capacity = capacityFor(0, geometry);
    long directory = newDirectory(step, 0, Word.NULL);
    long fork = newFork(step, newSegment(step, capacity), newSegment(step, capacity));
    step.initializeCell(directory, 0, fork);
    long root = step.allocate(ROOT);
    step.initializeCell(root, DIRECTORY, directory);
    MapLayout layout = new MapLayout(root, step.randomSeed(), step.randomSeed(), geometry);
    step.initializeField(root, SEED_0, layout.seed0);
    step.initializeField(root, SEED_1, layout.seed1);
    step.initializeField(root, CELLS, geometry.cells);
    step.initializeField(root, PROBES, geometry.probes);
    step.initializeField(root, WINDOW, geometry.window);
    step.initializeField(root, HASH_MASK, geometry.hashMask);
    step.initializeField(root, CHECKSUM, layout.checksum());
    return root;
  }

  static MapLayout read(Step step, long root) {
    MapLayout layout =
        new MapLayout(
            root,
            step.field(root, SEED_0),
            step.field(root, SEED_1),
            new Geometry(
                (int) step.field(root, CELLS),
                (int) step.field(root, PROBES),
                (int) step.field(root, WINDOW),
                step.field(root, HASH_MASK)));
    if (layout.checksum() != step.field(root, CHECKSUM)) {
      throw step.damaged("the map's settings are overwritten");
    }
    return layout;
  }

  /** Returns what the root keeps to vouch for its other fields. */
  @Pure
  long checksum() {
    long sizes = (long) geometry.cells << Integer.SIZE | Integer.toUnsignedLong(geometry.probes);
    long sum = SipHash.hash(seed0, seed1, new byte[0]);
    sum = SipHash.hash(sum, sizes, new byte[0]);
    return SipHash.hash(sum + geometry.window, geometry.hashMask, new byte[0]);
  }

  static long newDirectory(Step step, int depth, long previous) {
    long directory = step.allocate(new Shape((1 << depth) + 1, 1, 0));
    step.initializeCell(directory, 1 << depth, previous);
    return Word.withTag(directory, depth);
  }

  static long newFork(Step step, long low, long high) {
    long fork = step.allocate(FORK);
    step.initializeCell(fork, 0, low);
    step.initializeCell(fork, 1, high);
    return fork;
  }

  static long newSegment(Step step, int capacity) {
    return Word.withTag(step.allocate(new Shape(capacity, 0, 0)), capacity);
  }

  /** Returns a segment even in a full pool. Small ones are rounded up, so as to share a slab. */
  long newSegmentFromReserve(Step step, int least) {
    int capacity = Math.max(least, geometry.cells);
    return Word.withTag(step.allocateFromReserve(new Shape(capacity, 0, 0)), capacity);
  }

  /** Returns the capacity for a segment that starts with so many items. */
  @Pure
  static int capacityFor(int items, Geometry geometry) {
    return items > geometry.cells / 2
        ? 2 * items + 1
        : Math.min(geometry.cells, 4 * items + SMALLEST);
  }

  @Pure
  static int capacity(long segment) {
    return Word.tag(segment);
  }

  @Pure
  static boolean isFork(long link) {
    return Word.tag(link) == 0;
  }

  @Pure
  static int depth(long directory) {
    return Word.tag(directory);
  }

  /** Returns the first bits of a hash's route. */
  @Pure
  static int prefix(long hash, int bits) {
    return (int) (hash >>> (HASH_BITS - bits));
  }

  @Pure
  long hash(byte[] key) {
    return hash(key, 0, key.length);
  }

  /** Returns the hash of the key in a range of bytes. */
  @Pure
  long hash(byte[] bytes, int from, int to) {
    long hash = SipHash.hash(seed0, seed1, bytes, from, to);
    return (hash & geometry.hashMask) >>> (Long.SIZE - HASH_BITS);
  }

  /**
   * Returns what a slot at some depth remembers of a hash: its home, and the window of its route
   * that the next splits need.
   */
  @Pure
  int mark(long hash, int depth) {
    int end = depth - offset(depth) + geometry.window;
    int route = prefix(hash, end) & ((1 << geometry.window) - 1);
    return route << HOME_BITS | (int) (hash & ((1 << HOME_BITS) - 1));
  }

  /** Returns whether the marks of a depth differ from those of the one above. */
  @Pure
  boolean marksChangeAt(int depth) {
    return offset(depth) == 0;
  }

  /** Returns the side that a mark goes to when its segment splits. */
  @Pure
  int side(int mark, int depth) {
    return mark >>> (HOME_BITS + geometry.window - 1 - offset(depth)) & 1;
  }

  /** Returns the cell at which the search for a mark begins. */
  @Pure
  static int home(int mark, int capacity) {
    return (int) (((long) (mark & ((1 << HOME_BITS) - 1)) * capacity) >>> HOME_BITS);
  }

  /** Returns how far a depth is into its window. */
  @Pure
  private int offset(int depth) {
    return depth & (geometry.window - 1);
  }
}
