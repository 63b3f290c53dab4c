package dev.memento.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in a mock checkout, with scripts in place of Java and Maven. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  record Result(int status, String output) {}

  @TempDir Path temp;
  private Path home;
  private Path bin;
  private Path javaHome;

  @BeforeEach
  void createCheckout() throws IOException {
    temp = temp.toRealPath();
    home = Files.createDirectory(temp.resolve("my checkout"));
    for (String module : List.of("cli", "stress", "structures")) {
      Files.createFile(
          Files.createDirectories(home.resolve(module + "/src/main")).resolve("A.java"));
      Files.createFile(home.resolve(module + "/pom.xml"));
    }
    Files.createFile(home.resolve("pom.xml"));
    Files.copy(Path.of("..", "memento"), home.resolve("memento"));
    bin = Files.createDirectory(temp.resolve("bin"));
    Files.createSymbolicLink(bin.resolve("memento"), Path.of("../my checkout/memento"));
    for (String tool :
        List.of("bash", "cat", "dirname", "find", "mkdir", "readlink", "rm", "tail", "touch")) {
      script(bin.resolve(tool), "exec '" + onPath(tool) + "' \"$@\"");
    }
    installJava(bin, "17.0.1", "jdk.compiler@17");
    script(
        bin.resolve("mvn"),
        """
        while [[ $1 != --projects ]]; do shift; done
        mkdir -p $2/target/lib && touch $2/target/memento-$2-0.1.0.jar
        """);
  }

  @Test
  void buildsOnceAndPassesArgumentsOn() throws Exception {
    assertThat(launch("demo", "two words").output())
        .contains("building the cli module", "<dev.memento.cli.Main><demo><two words>")
        .doesNotContain("unsafe", "terminal");
    assertThat(launch("demo").output()).doesNotContain("building");
  }

  @Test
  void runsStressFromItsOwnModule() throws Exception {
    assertThat(launch("stress", "kills").output())
        .contains(
            "<-Dmemento.home=" + home + ">",
            home + "/stress/target/memento-stress-0.1.0.jar:" + home + "/stress/target/lib/*>",
            "<dev.memento.stress.Main><kills>");
    assertThat(home.resolve("cli/target")).doesNotExist();
  }

  @Test
  void rebuildsOnlyForSourcesThatItUses() throws Exception {
    launch("demo");
    edit("stress/src/main/A.java");
    assertThat(launch("demo").output()).doesNotContain("building");
    edit("structures/src/main/A.java");
    assertThat(launch("demo").output()).contains("building");
  }

  @Test
  void rebuildsStressForTheCommandLineThatItCalls() throws Exception {
    launch("stress");
    assertThat(launch("stress").output()).doesNotContain("building");
    edit("cli/src/main/A.java");
    assertThat(launch("stress").output()).contains("building");
  }

  @Test
  void prefersJavaHome() throws Exception {
    javaHome = temp.resolve("jdk");
    installJava(Files.createDirectories(javaHome.resolve("bin")), "25", "jdk.compiler@25");
    assertThat(launch("demo").output()).contains("<--sun-misc-unsafe-memory-access=allow>");
  }

  @Test
  void helpsWithoutJava() throws Exception {
    Files.delete(bin.resolve("java"));
    Result help = launch("--help");
    assertThat(help.status()).isZero();
    assertThat(help.output()).contains("inspect", "verify", "export", "compact", "demo", "stress");
    assertThat(launch().status()).isEqualTo(2);
  }

  @Test
  void saysWhatIsMissing() throws Exception {
    script(bin.resolve("mvn"), "echo 'cannot find symbol'; exit 1");
    assertFails("cannot find symbol", "the build failed");
    Files.delete(bin.resolve("mvn"));
    assertFails("needs Maven");
    installJava(bin, "21.0.2", "java.base@21");
    assertFails("has no compiler");
    installJava(bin, "1.8.0_392", "");
    assertFails("is Java 8");
    Files.delete(bin.resolve("java"));
    assertFails("no Java found");
    javaHome = temp;
    assertFails("has no bin/java");
  }

  private void assertFails(String... words) throws Exception {
    Result result = launch("demo");
    assertThat(result.status()).isEqualTo(3);
    assertThat(result.output()).contains(words).doesNotContain("Main");
  }

  private void edit(String file) throws IOException {
    Files.setLastModifiedTime(home.resolve(file), FileTime.from(Instant.now().plusSeconds(60)));
  }

  private Result launch(String... args) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(bin.resolve("memento").toString()));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command).directory(temp.toFile());
    builder.environment().clear();
    builder.environment().put("PATH", bin.toString());
    if (javaHome != null) {
      builder.environment().put("JAVA_HOME", javaHome.toString());
    }
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Result(process.waitFor(), output);
  }

  private static void installJava(Path folder, String version, String modules) throws IOException {
    script(
        folder.resolve("java"),
        """
        case $1 in
          -version) echo 'openjdk version "%s"' >&2 ;;
          --list-modules) echo '%s' ;;
          *) printf '<%%s>' "$@" ;;
        esac
        """
            .formatted(version, modules));
  }

  private static void script(Path file, String body) throws IOException {
    Files.writeString(file, "#!" + onPath("bash") + "\n" + body);
    assertThat(file.toFile().setExecutable(true)).isTrue();
  }

  private static Path onPath(String tool) {
    return Stream.of(System.getenv("PATH").split(":"))
        .map(folder -> Path.of(folder, tool).toAbsolutePath())
        .filter(Files::isExecutable)
        .findFirst()
        .orElseThrow();
  }
}
