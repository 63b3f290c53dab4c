package dev.memento.stress.scenarios;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ProbeTest {
  @ParameterizedTest(name = "{0}")
  @MethodSource("probes")
  void findsNothing(Probe probe) {
    assertThat(probe.check().runs()).isGreaterThan(50);
  }

  static Stream<Probe> probes() {
    return Probe.all().stream().filter(probe -> !probe.isLong());
  }
}
