class RecordCodecs {
  enum State { OPEN, PAID }
  record Line(String item, BigDecimal price) {}
  record Order(UUID id, State state, List<Line> lines, @Pure Map<String, Long> fees, @Pure Set<String> tags) {
    Order { lines = lines == null ? List.of() : List.copyOf(lines); }
  }
  record Progress(long index, long sum) {}

  static final Codec<Order> ORDER = Codec.record(Order.class);
  final Codec<Line> line = Codec.record(Line.class);

  @Detectable
  long total(PersistentQueue<Order> inbox, PersistentMap<UUID, Order> done, Library.Basket basket, Memento m) {
    Order order = inbox.poll(m.at("take"));
    Order seen = m.at("seen").checkpoint(ORDER, () -> done.get(order.id()));
    Line first = m.at("first").effect(line, () -> order.lines().get(0));
    Instant now = m.at("now").checkpoint(Codec.record(Stamp.class), () -> new Stamp(Instant.now())).at();
    if (order.state() == State.PAID || order.tags().contains("free")) return 0;
    done.put(order.id(), new Order(order.id(), State.PAID, List.of(first), order.fees(), Set.of()), m.at("put"));
    long sum = order.fees().getOrDefault("post", 0L) + basket.prices().size();
    for (long fee : new TreeMap<>(order.fees()).values()) sum += fee;
    return sum + Codec.record(Order.class).encode(order).length;
  }

  record Stamp(Instant at) {}

  @Detectable
  static long loop(PersistentLong total, Memento m) {
    var codec = Codec.record(Progress.class);
    Progress progress = new Progress(0, 0);
    while (true) {
      progress = m.at("progress").carry(codec, progress);
      if (progress.index() == 10) return progress.sum();
      progress = new Progress(progress.index() + 1, progress.sum() + total.get(m.at("read")));
    }
  }

  void around(Pool pool, Worker worker, Procedures all) {
    var codec = Codec.record(Line.class);
    var lines = PersistentQueue.open(pool, "lines", codec);
    worker.run(0, m -> lines.offer(m.at("made").checkpoint(codec, () -> new Line("a", null)), m.at("put")));
    all.define("take", ORDER, codec, (order, m) -> lines.poll(m.at("take")));
  }
}
