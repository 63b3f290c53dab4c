package dev.memento.internal.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.memento.internal.file.Jvm;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In another JVM, with each compiler and its usual inlining. */
class HeadroomTest {
  /** Recurses through a check until the stack ends, so often that all of it is compiled. */
  static final class Diver {
    private Diver() {}

    public static void main(String[] arguments) {
      Headroom.check();
      int atTheCheck = 0;
      int elsewhere = 0;
      for (int i = 0; i < 200; i++) {
        try {
          dive();
          atTheCheck++;
        } catch (StackOverflowError unguarded) {
          elsewhere++;
        }
      }
      System.out.print(atTheCheck + " at the check, " + elsewhere + " elsewhere");
    }

    @SuppressWarnings("InfiniteRecursion") // The overflow ends it.
    private static void dive() {
      try {
        Headroom.check();
      } catch (StackOverflowError overflow) {
        return;
      }
      descend(100);
      dive();
    }

    /** Stands for the library's calls, for which the check has promised room. */
    private static void descend(int frames) {
      if (frames > 0) {
        descend(frames - 1);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void compiledCodeOverflowsAtTheCheckAndNowhereElse(int tier) throws Exception {
    List<String> options = List.of("-XX:TieredStopAtLevel=" + tier, "-Xbatch", "-Xss256k");

    assertThat(Jvm.output(Jvm.child(options, Diver.class, List.of()).start()))
        .isEqualTo("200 at the check, 0 elsewhere");
  }
}
