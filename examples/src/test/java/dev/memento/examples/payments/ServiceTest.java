package dev.memento.examples.payments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.memento.Durability;
import dev.memento.Pool;
import dev.memento.examples.payments.Client.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The service's replies, without kills. */
class ServiceTest {
  private static final Payment GOOD = new Payment("gold", "bakery", 450);
  private static final Payment OFFLINE = new Payment("offline", "bakery", 7);

  private final List<UUID> charges = new CopyOnWriteArrayList<>();
  private volatile CardNetwork network = CardNetwork.PRETEND;
  private Pool pool;
  private Till till;
  private Service service;
  private Client client;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    pool = Pool.builder(folder.resolve("p")).durability(Durability.PROCESS_SAFE).open();
    till = new Till(pool, (id, card, cents) -> charges.add(id) && network.charge(id, card, cents));
    service = new Service(till, 0);
    client = new Client(service.address());
  }

  @AfterEach
  void stop() {
    service.close();
    pool.close();
  }

  @Test
  void aRepeatGetsTheFirstReplyAndAnotherPaymentUnderItsKeyIsRefused() throws IOException {
    Payment declined = new Payment("declined", "bakery", 9);
    List<Reply> first = List.of(client.pay("a", GOOD), client.pay("b", declined));

    assertThat(first).extracting(Reply::status).containsExactly(201, 402);
    assertThat(List.of(client.pay("a", GOOD), client.pay("b", declined))).isEqualTo(first);
    assertThat(client.pay("b", GOOD).status()).isEqualTo(422);
    assertThat(client.send("GET", "/balances")).isEqualTo(new Reply(200, "{\"bakery\": 450}"));
    assertThat(charges).hasSize(2);
    assertThat(service.address()).hasHost("127.0.0.1");
  }

  @Test
  void aPaymentThatFailsIsListedAndCanBeRetriedOrAbandoned() throws IOException {
    assertThat(client.pay("a", OFFLINE).status()).isEqualTo(503);
    assertThat(client.pay("b", OFFLINE).status()).isEqualTo(503);
    assertThat(client.send("GET", "/unfinished").body()).isEqualTo("[\"a\", \"b\"]");
    assertThat(client.send("DELETE", "/unfinished/b").status()).isEqualTo(200);
    network = (id, card, cents) -> true;

    assertThat(client.pay("a", OFFLINE).status()).isEqualTo(201);
    assertThat(client.pay("b", OFFLINE).status()).isEqualTo(410);
    assertThat(client.send("DELETE", "/unfinished/a").status()).isEqualTo(404);
    assertThat(client.send("GET", "/balances").body()).isEqualTo("{\"bakery\": 7}");
    assertThat(charges).as("the ids that the network saw").hasSize(3).endsWith(charges.get(0));
  }

  @Test
  void badInputIsRefusedAndUsesUpNoKey() throws IOException {
    for (String form :
        List.of(
            "",
            "card=gold&cents=1",
            "card=gold&merchant=a&cents=0",
            "card=gold&merchant=a&cents=-1",
            "card=gold&merchant=a&cents=99999999999999999999",
            "card=gold&merchant=a&cents=1&cents=2",
            "card=gold&merchant=%22&cents=1",
            "card=%&merchant=a&cents=1",
            "card=gold&merchant=a&cents=1&note=" + "x".repeat(1024))) {
      assertThat(client.post("a", form).status()).as(form).isEqualTo(400);
    }
    assertThat(client.pay(null, GOOD).body()).startsWith("Idempotency-Key must be");
    assertThat(client.pay("k".repeat(65), GOOD).status()).isEqualTo(400);
    assertThat(client.send("GET", "/payments").status()).isEqualTo(405);
    assertThat(client.send("GET", "/").status()).isEqualTo(404);

    assertThat(charges).isEmpty();
    assertThat(client.pay("a", GOOD).status()).isEqualTo(201);
  }

  static Stream<Consumer<Till>> mistakes() {
    return Stream.of(
        till -> till.pay.call("another key", GOOD),
        till -> till.ledger.remove(),
        till -> till.ledger.add(new Receipt(new UUID(0, 0), till.ledger.remove().payment(), true)),
        till -> till.balances.merge("bakery", 1L, Long::sum));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void theAuditFindsAPaymentThatIsLostOrDoubled(Consumer<Till> mistake) throws IOException {
    Audit audit = new Audit();
    audit.hear(GOOD, client.pay("a", GOOD));
    audit.check(till);

    mistake.accept(till);
    assertThatThrownBy(() -> audit.check(till)).isInstanceOf(AssertionError.class);
    assertThatThrownBy(() -> audit.hear(GOOD, client.pay("b", GOOD)))
        .hasMessageContaining("repeat");
  }
}
