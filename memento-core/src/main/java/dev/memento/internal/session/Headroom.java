package dev.memento.internal.session;

import static java.lang.invoke.MethodType.methodType;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Modifier;
import java.lang.reflect.UndeclaredThrowableException;

/**
 * Makes a thread whose stack is nearly used up overflow it at the door, and not inside.
 *
 * <p>The library survives a throw at any access to the medium, but a {@link StackOverflowError} can
 * come from any call, even one in a {@code finally} block. It would leave a gate or a lock held by
 * a living thread, or the heap's books half kept. And a runaway recursion that uses a pool always
 * overflows there, where the frames are deepest.
 *
 * <p>So each call first enters a method with a huge frame. HotSpot checks that the frame would fit
 * even where it has compiled the frame away, since it may have to rebuild it; that costs one store
 * for each page. In source the method would take thousands of unused variables, so it is assembled
 * here.
 *
 * <p>The method is also too long to inline. Inlined, its frame would be checked on entry to the
 * compiled method around it: ahead of that one's {@code try}, and on paths that have no check.
 */
public final class Headroom {
  /** The most that the library needs, interpreted and with classes still to load. */
  private static final int BYTES = 32 << 10;

  /** Above HotSpot's {@code FreqInlineSize}, which is 325. */
  private static final int NOPS = 500;

  private static final MethodHandle PROBE = probe();

  /** Not a constant, so that no compiler can tell that the probe does nothing. */
  @SuppressWarnings({"FieldCanBeFinal", "NonFinalStaticField"})
  private static int divisor = 1;

  private Headroom() {}

  /** Throws {@link StackOverflowError} unless the stack has room for a call into the library. */
  public static void check() {
    try {
      int unused = (int) PROBE.invokeExact(divisor);
    } catch (Error e) {
      throw e;
    } catch (Throwable e) {
      throw new UndeclaredThrowableException(e);
    }
  }

  private static MethodHandle probe() {
    try {
      Lookup probe = MethodHandles.lookup().defineHiddenClass(assemble(), true);
      return probe.findStatic(probe.lookupClass(), "probe", methodType(int.class, int.class));
    } catch (IOException | ReflectiveOperationException | UnsupportedOperationException e) {
      return MethodHandles.identity(
          int.class); // A runtime that cannot define classes goes without.
    }
  }

  /** Returns a class of {@code static int probe(int x) { return x / x; }} with a huge frame. */
  private static byte[] assemble() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    String self = Headroom.class.getName().replace('.', '/') + "Probe";
    out.writeInt(0xCAFEBABE);
    writeShorts(out, 0, 61, 8); // The version of Java 17; constants 1 to 7 follow.
    for (String text : new String[] {self, "java/lang/Object", "probe", "(I)I", "Code"}) {
      out.write(1);
      out.writeUTF(text);
    }
    out.write(new byte[] {7, 0, 1, 7, 0, 2}); // The classes that the first two name.
    writeShorts(out, Modifier.FINAL, 6, 7, 0, 0, 1); // No interface, no field, one method.
    writeShorts(out, Modifier.STATIC, 3, 4, 1, 5, 0, NOPS + 16); // Its one attribute's length.
    writeShorts(out, 2, BYTES / Long.BYTES, 0, NOPS + 4); // Operands, variables, bytes of code.
    out.write(new byte[NOPS]);
    out.write(new byte[] {0x1A, 0x1A, 0x6C, (byte) 0xAC}); // iload_0, iload_0, idiv, ireturn
    writeShorts(out, 0, 0, 0); // No handler and no further attribute.
    return bytes.toByteArray();
  }

  private static void writeShorts(DataOutputStream out, int... values) throws IOException {
    for (int value : values) {
      out.writeShort(value);
    }
  }
}
