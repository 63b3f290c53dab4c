package dev.memento.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class MainTest {
  @TempDir Path folder;
  private final StringWriter output = new StringWriter();

  @Test
  void wrongUsageIsExplained() {
    assertThat(run()).isEqualTo(2);
    assertThat(run("payments", "--port", "65536")).isEqualTo(2);
    assertThat(run("orders", "--orders", "-1")).isEqualTo(2);
    assertThat(run("orders", "--help")).isZero();

    assertThat(output.toString())
        .contains("Missing required subcommand", "not 65536", "not -1", "orders.pool");
  }

  @Test
  void aFileThatIsNoPoolIsRefusedInOneLineAndLeftAlone() throws IOException {
    Path file = Files.writeString(folder.resolve("notes.txt"), "notes");

    assertThat(run("orders", "--pool", file.toString())).isEqualTo(1);
    assertThat(output.toString()).hasLineCount(1).contains("notes.txt");
    assertThat(file).hasContent("notes");
  }

  @Test
  void aPortThatIsTakenIsNamed() throws IOException {
    try (ServerSocket taken =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      String port = Integer.toString(taken.getLocalPort());

      assertThat(run("payments", "--pool", folder + "/p.pool", "--port", port)).isEqualTo(1);
      assertThat(output.toString()).hasLineCount(1).contains("cannot listen on port " + port);
    }
  }

  private int run(String... arguments) {
    PrintWriter writer = new PrintWriter(output, true);
    return Main.commandLine().setOut(writer).setErr(writer).execute(arguments);
  }
}
