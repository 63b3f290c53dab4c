package dev.memento.cli.offline;

import dev.memento.cli.output.Json;
import dev.memento.cli.walk.Blocks;
import dev.memento.cli.walk.Data;
import dev.memento.cli.walk.Element;
import dev.memento.cli.walk.KeptRequest;
import dev.memento.cli.walk.Visitor;
import dev.memento.codec.Codec;
import dev.memento.internal.heap.Finding;
import dev.memento.internal.pool.Name;
import dev.memento.internal.pool.PoolImage;
import dev.memento.internal.replay.History;
import dev.memento.internal.schema.Schemas;
import dev.memento.lowlevel.Shape;
import dev.memento.lowlevel.Word;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes what is found in one collection, or outside any, as the lines of an export. */
final class ExportLines implements Visitor {
  /** How many lines of each sort an export has. */
  static final class Counts {
    long saved;
    long strays;
    long losses;
    long flaws;
  }

  private static final Optional<Schemas.Part> LONGS =
      Optional.of(Schemas.parse(Codec.LONG.schema()).values());

  private final Json out;
  private final Counts counts;
  private final PoolImage image;
  private final Blocks blocks;
  private final @Nullable String collection;
  private final Map<String, Optional<Schemas.Part>> schemasOfProcedures = new HashMap<>();

  // What the next elements are from, and how they decode.
  private @Nullable String data;
  private Optional<Schemas.Part> keys = Optional.empty();
  private Optional<Schemas.Part> values = Optional.empty();

  ExportLines(Json out, Counts counts, PoolImage image, Optional<Name> name) {
    this.out = out;
    this.counts = counts;
    this.image = image;
    blocks = new Blocks(image);
    collection = name.map(Name::text).filter(text -> !text.isEmpty()).orElse(null);
    useSchemasOf(name);
  }

  @Override
  public void data(Data next) {
    data = next.name();
    Optional<Name> holder = holderOf(next.name());
    useSchemasOf(holder);
    if (next.kind() == Data.Kind.ARRAY) {
      values = LONGS;
    } else if (next.kind() == Data.Kind.OBJECTS) {
      keys = LONGS;
    }
    out.add(
        line("data")
            .with("name", data)
            .with("kind", Descriptions.of(next.kind()))
            .with(
                "schema",
                next.kind() == Data.Kind.ARRAY
                    ? Codec.LONG.schema()
                    : holder.map(it -> it.kind().schema()).orElse(null)));
  }

  @Override
  public void element(Element element) {
    counts.saved++;
    out.add(withContents(line("element"), element));
  }

  @Override
  public void stray(Element element) {
    counts.strays++;
    out.add(withContents(line("stray").with("offset", Blocks.offset(element.block())), element));
  }

  @Override
  public void request(KeptRequest request, boolean inPlace) {
    counts.saved += inPlace ? 1 : 0;
    counts.strays += inPlace ? 0 : 1;
    Json.Members line =
        (inPlace ? line("request") : line("stray").with("offset", Blocks.offset(request.block())))
            .with("procedure", request.procedure())
            .with("key", request.key())
            .with("status", Descriptions.of(request.status()));
    decode(line, "argument", request.argument(), schemaOf(request, "argument"));
    out.add(decode(line, "result", request.result(), schemaOf(request, "result")));
  }

  /** Writes what an unfinished operation has in hand, which may be nowhere else any more. */
  void held(Name worker, History.Taken step, Element element) {
    out.add(withContents(heldLine(worker, step), element));
  }

  /** The same for the request that it is carrying out. */
  void held(Name worker, History.Taken step, KeptRequest request) {
    Json.Members line =
        heldLine(worker, step).with("procedure", request.procedure()).with("key", request.key());
    out.add(decode(line, "argument", request.argument(), schemaOf(request, "argument")));
  }

  @Override
  public void block(long block) {
    writeBlock("block", block);
    counts.saved++;
  }

  /** Writes a block that was in use, but that no link leads to and no walker knows. */
  void strayBlock(long block) {
    writeBlock("stray", block);
    counts.strays++;
  }

  @Override
  public void flaw(Finding finding) {
    counts.flaws++;
    out.add(line("damage").with("offset", finding.offset()).with("problem", finding.problem()));
  }

  @Override
  public void loss(Finding finding, String what) {
    counts.losses++;
    out.add(
        line("lost")
            .with("offset", finding.offset())
            .with("what", what)
            .with("problem", finding.problem()));
  }

  private Json.Members line(String type) {
    return Json.object().with("type", type).with("collection", collection);
  }

  private Json.Members heldLine(Name worker, History.Taken step) {
    return line("held").with("worker", worker.text()).with("label", step.label());
  }

  private void writeBlock(String type, long block) {
    Shape shape = blocks.shape(block);
    out.add(
        line(type)
            .with("offset", Blocks.offset(block))
            .with("cells", lazily(shape.cells(), cell -> cell(block, cell)))
            .with("fields", lazily(shape.fields(), field -> blocks.field(block, field)))
            .with("payloadBase64", blocks.hasPayload(block) ? blocks.payload(block) : null));
  }

  private Json.Members withContents(Json.Members line, Element element) {
    if (data != null) {
      line.with("data", data);
    }
    element.position().ifPresent(position -> line.with("position", position));
    if (element.key() != null) {
      decode(line, "key", element.key(), keys);
    }
    return decode(line, "value", element.value(), values);
  }

  private Optional<Schemas.Part> schemaOf(KeptRequest request, String part) {
    return schemasOfProcedures.computeIfAbsent(
        request.procedure() + '/' + part,
        text -> holderOf(text).flatMap(ExportLines::schemasOf).map(Schemas::values));
  }

  /** A set of procedures or transactions keeps each schema as that of an empty structure. */
  private Optional<Name> holderOf(String part) {
    return collection == null ? Optional.empty() : image.structure(collection + '/' + part);
  }

  private void useSchemasOf(Optional<Name> name) {
    Optional<Schemas> schemas = name.flatMap(ExportLines::schemasOf);
    keys = schemas.flatMap(Schemas::keys);
    values = schemas.map(Schemas::values);
  }

  private @Nullable Object cell(long block, int cell) {
    if (!blocks.isReadable(block, cell)) {
      return null;
    }
    long word = blocks.read(block, cell);
    return Word.isReference(word)
        ? Json.object().with("link", Blocks.offset(word)).with("tag", Word.tag(word))
        : word;
  }

  private static Json.Members decode(
      Json.Members line, String member, byte @Nullable [] bytes, Optional<Schemas.Part> schema) {
    if (bytes == null) {
      return line.with(member, null);
    }
    try {
      if (schema.isPresent() && !schema.get().isCustom()) {
        return line.with(member, schema.get().decode(bytes));
      }
    } catch (IllegalArgumentException foreign) {
      // A codec of the user's own that has taken a built-in one's name. Nothing is lost.
    }
    return line.with(member + "Base64", bytes);
  }

  private static Optional<Schemas> schemasOf(Name name) {
    try {
      return Optional.of(Schemas.parse(name.kind().schema()));
    } catch (IllegalArgumentException foreign) {
      return Optional.empty();
    }
  }

  /** A block may have two million cells. */
  private static Iterable<@Nullable Object> lazily(int count, IntFunction<@Nullable Object> item) {
    return () -> IntStream.range(0, count).mapToObj(item).iterator();
  }
}
