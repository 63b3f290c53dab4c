package dev.memento.transactions;

import static dev.memento.cli.walk.Blocks.offset;
import static dev.memento.transactions.Directory.DATA;
import static dev.memento.transactions.Directory.ENTRY;
import static dev.memento.transactions.Directory.NEXT;
import static dev.memento.transactions.TxLongArray.PART;
import static dev.memento.transactions.TxObjects.LAST_ID;
import static dev.memento.transactions.TxVariable.UNSET;

import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Data;
import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.Walk;
import dev.memento.cli.walk.Walker;
import dev.memento.codec.Codec;
import dev.memento.internal.heap.CheckedLong;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Walks the {@link Directory} of a set of transactions, and the data under each name. */
public final class TransactionsWalker implements Walker {
  /** It has no state. */
  public static final TransactionsWalker INSTANCE = new TransactionsWalker();

  private static final Pattern ARRAY = Pattern.compile("long\\[(\\d{1,10})]");

  private TransactionsWalker() {}

  @Override
  public String algorithm() {
    return "transactions";
  }

  @Override
  public String type() {
    return "transactions";
  }

  @Override
  public void walk(Walk walk, long root) {
    walk.enterRoot(root, Log.ROOT);
    CommittedCells cells = new CommittedCells(walk, root);
    walk.aside(
        root,
        () ->
            walk.check(
                cells.read(root, Log.ANCHOR) == Word.NULL,
                offset(root, Log.ANCHOR),
                "the anchor is overwritten"));
    Pass pass = new Pass(walk, walk.blocks(), cells, new HashSet<>());
    walk.part(root, () -> "the data behind one link", () -> pass.walkNames(root));
    cells.checkLog();
  }

  private record Pass(Walk walk, Blocks blocks, CommittedCells cells, Set<String> names) {
    void walkNames(long root) {
      long block = root;
      for (int cell = Log.DIRECTORY; cells.read(block, cell) != Directory.END; cell = NEXT) {
        long entry = cells.follow(block, cell, ENTRY);
        walk.part(entry, () -> "all under one name", () -> walkData(entry));
        block = entry;
      }
    }

    private void walkData(long entry) {
      byte[] payload = blocks.payload(entry);
      String what = new String(payload, StandardCharsets.ISO_8859_1).split("\n", 2)[0];
      Matcher array = ARRAY.matcher(what);
      Data.Kind kind =
          switch (what) {
            case "transactional variable" -> Data.Kind.VARIABLE;
            case "transactional objects" -> Data.Kind.OBJECTS;
            case "transactional map" -> Data.Kind.MAP;
            default -> Data.Kind.ARRAY;
          };
      if (payload.length == what.length()
          || (kind == Data.Kind.ARRAY
              && (!array.matches() || Long.parseLong(array.group(1)) > Integer.MAX_VALUE))) {
        throw walk.damage(offset(entry), "a link leads to no name of data");
      }
      String name = Codec.STRING.decode(payload).substring(what.length() + 1);
      walk.check(names.add(name), offset(entry), "a name is there twice");
      walk.data(new Data(name, kind));
      switch (kind) {
        case ARRAY -> walkArray(entry, Long.parseLong(array.group(1)));
        case VARIABLE -> walkVariable(cells.follow(entry, DATA, row(1)));
        case OBJECTS -> walkObjects(cells.follow(entry, DATA, row(LAST_ID + 1)));
        case MAP -> new TreeWalk(walk, cells, any -> true).run(cells.follow(entry, DATA, row(1)));
      }
    }

    private void walkArray(long entry, long length) {
      long root = cells.follow(entry, DATA, row((length + PART - 1) / PART));
      for (long first = 0; first < length; first += PART) {
        long from = first;
        long count = Math.min(PART, length - first);
        walk.part(root, () -> "numbers: " + count, () -> walkPart(root, from, count));
      }
    }

    private void walkPart(long root, long first, long count) {
      long part = cells.follow(root, (int) (first / PART), row(count));
      for (int i = 0; i < count; i++) {
        int cell = i;
        walk.part(
            part,
            () -> "the number at " + (first + cell),
            () ->
                walk.element(
                    Element.at(first + cell, part, Codec.LONG.encode(number(part, cell)))));
      }
    }

    private void walkVariable(long root) {
      boolean unset = cells.read(root, 0) == UNSET;
      walk.element(
          Element.of(root, unset ? null : blocks.payload(cells.follow(root, 0, Shape.BYTES))));
    }

    private void walkObjects(long root) {
      long[] last = {Long.MAX_VALUE};
      walk.aside(root, () -> last[0] = number(root, LAST_ID));
      new TreeWalk(walk, cells, key -> isId(key, last[0])).run(root);
    }

    /** Reads one of the {@link Numbers}. */
    private long number(long block, int cell) {
      long word = cells.read(block, cell);
      if (CheckedLong.isWord(word)) {
        return CheckedLong.number(word);
      }
      byte[] box =
          Word.isReference(word) ? blocks.payload(cells.follow(block, cell, Shape.BYTES)) : null;
      if (box == null || box.length != Long.BYTES) {
        throw walk.damage(offset(block, cell), "a number is overwritten");
      }
      return Codec.LONG.decode(box);
    }

    private static boolean isId(byte[] key, long last) {
      long id = key.length == Long.BYTES ? Codec.LONG.decode(key) : 0;
      return id > 0 && id <= last;
    }

    private static Shape row(long cells) {
      return new Shape((int) cells, 0, 0);
    }
  }
}
