class Transfers {
  private final Transactions bank;
  private final TxLongArray accounts;
  private final TxMap<String, Long> owners;
  private int attempts;

  Transfers(Transactions bank) {
    this.bank = bank;
    accounts = bank.longArray("accounts", 10);
    owners = bank.map("owners", Codec.STRING, Codec.LONG);
  }

  @Detectable
  boolean move(int from, int to, long cents, Memento m) {
    bank.run(tx -> add(tx, 0, 1), m.at("fee"));
    return bank.call(
        tx -> {
          if (accounts.get(tx, from) < cents) return false;
          add(tx, from, -cents);
          add(tx, to, cents);
          return true;
        },
        m.at("move"));
  }

  @Detectable
  String firstOwner(Memento m) {
    return bank.call(
        Codec.STRING,
        tx -> {
          List<String> names = new ArrayList<>();
          for (Map.Entry<String, Long> entry : owners.range(tx, "a", null, 1)) {
            names.add(entry.getKey());
          }
          owners.put(tx, "seen", System.currentTimeMillis());
          return names.isEmpty() ? null : names.get(0);
        },
        m);
  }

  @ReadOnly
  void add(Tx tx, int account, long cents) {
    accounts.set(tx, account, accounts.get(tx, account) + cents);
  }

  void withoutAMementoNothingIsChecked() {
    bank.run(tx -> attempts++);
  }
}
