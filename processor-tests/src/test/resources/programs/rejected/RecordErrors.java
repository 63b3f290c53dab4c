class RecordErrors {
  record Order(long cents, Map<String, Long> unmarked, @Pure Map<String, Long> fees) {}

  static final Procedure.Body<Order, Long> FIELD = (order, m) -> System.nanoTime(); // nondeterministic

  void components(PersistentQueue<Order> inbox, Library.Basket basket, Memento m) {
    Order order = inbox.poll(m);
    order.unmarked().get("post"); // plain-call
    for (long fee : order.fees().values()) {} // unordered
    order.fees().clear(); // side-effect
    basket.prices().clear(); // side-effect
  }

  void bodies(Procedures all, PersistentLong total, List<Order> seen) {
    all.define("p", Codec.record(Order.class), Codec.LONG, (order, m) -> System.nanoTime()); // nondeterministic
    all.define("p", Codec.record(Order.class), Codec.LONG, (order, m) -> total.addAndGet(order.cents())); // plain-call
    all.define("p", Codec.record(Order.class), Codec.LONG, (order, m) -> total.get(m) + total.get(m)); // label-reused
    all.define("p", Codec.record(Order.class), Codec.LONG, (order, m) -> seen.add(order) ? 1L : 0L); // side-effect
    all.define("p", Codec.record(Order.class), Codec.LONG, new Procedure.Body<>() {
      public Long run(Order order, Memento m) { return System.nanoTime(); } // nondeterministic
    });
  }
}
