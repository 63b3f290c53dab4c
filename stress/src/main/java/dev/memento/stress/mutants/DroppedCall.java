package dev.memento.stress.mutants;

import dev.memento.Pool;
import dev.memento.collections.PersistentQueue;
import dev.memento.transactions.Transactions;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The library without one call to a flush, fence or sync. The calls are found in its bytecode, so a
 * new one gets its mutant by itself.
 */
final class DroppedCall implements Mutant {
  private static final Pattern PERSISTS = Pattern.compile("(flush|fence|sync).*");

  /** The media for real files. The simulator takes their place, so it cannot judge them. */
  private static final String BELOW_THE_MEDIUM = "dev/memento/internal/file/";

  private final String site;
  private final byte[] original;

  private DroppedCall(String site, byte[] original) {
    this.site = site;
    this.original = original;
  }

  static List<Mutant> all() throws IOException {
    List<Mutant> mutants = new ArrayList<>();
    for (Class<?> member : List.of(Pool.class, PersistentQueue.class, Transactions.class)) {
      Path location = locationOf(member);
      if (Files.isDirectory(location)) {
        collect(location, mutants);
      } else {
        try (FileSystem jar = FileSystems.newFileSystem(location)) {
          collect(jar.getPath("/"), mutants);
        }
      }
    }
    return mutants;
  }

  @Override
  public String name() {
    return site;
  }

  @Override
  public Map<String, byte[]> classes() {
    String name = new ClassReader(original).getClassName().replace('/', '.');
    return Map.of(name, rewrite(original, site::equals));
  }

  private static void collect(Path root, List<Mutant> mutants) throws IOException {
    List<Path> files;
    try (Stream<Path> tree = Files.walk(root)) {
      files = tree.filter(file -> file.toString().endsWith(".class")).sorted().toList();
    }
    for (Path file : files) {
      byte[] bytes = Files.readAllBytes(file);
      if (!new ClassReader(bytes).getClassName().startsWith(BELOW_THE_MEDIUM)) {
        rewrite(bytes, site -> !mutants.add(new DroppedCall(site, bytes)));
      }
    }
  }

  /** Names each site, as in "Journal.end: fence 1", and drops those that {@code drops} accepts. */
  private static byte[] rewrite(byte[] bytes, Predicate<String> drops) {
    ClassReader reader = new ClassReader(bytes);
    String type = reader.getClassName().substring(reader.getClassName().lastIndexOf('/') + 1);
    Map<String, Integer> seen = new HashMap<>();
    ClassWriter writer = new ClassWriter(0);
    reader.accept(
        new ClassVisitor(Opcodes.ASM9, writer) {
          @Override
          public MethodVisitor visitMethod(
              int access,
              String method,
              String shape,
              @Nullable String generic,
              String @Nullable [] throwing) {
            return new Dropper(
                super.visitMethod(access, method, shape, generic, throwing),
                callee -> {
                  String call = type + "." + method + ": " + callee;
                  return drops.test(call + " " + seen.merge(call, 1, Integer::sum));
                });
          }
        },
        0);
    return writer.toByteArray();
  }

  private static Path locationOf(Class<?> member) throws IOException {
    try {
      return Path.of(member.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException malformed) {
      throw new IOException("Cannot locate " + member, malformed);
    }
  }

  /** Replaces a call by discarding its operands. */
  private static final class Dropper extends MethodVisitor {
    private final Predicate<String> drops;

    Dropper(MethodVisitor next, Predicate<String> drops) {
      super(Opcodes.ASM9, next);
      this.drops = drops;
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String callee, String shape, boolean isInterface) {
      boolean persists =
          owner.startsWith("dev/memento/")
              && shape.endsWith(")V")
              && PERSISTS.matcher(callee).matches();
      if (!persists || !drops.test(callee)) {
        super.visitMethodInsn(opcode, owner, callee, shape, isInterface);
        return;
      }
      Type[] arguments = Type.getArgumentTypes(shape);
      for (int i = arguments.length - 1; i >= 0; i--) {
        super.visitInsn(arguments[i].getSize() == 2 ? Opcodes.POP2 : Opcodes.POP);
      }
      if (opcode != Opcodes.INVOKESTATIC) {
        super.visitInsn(Opcodes.POP);
      }
    }
  }
}
