package dev.memento.testkit;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Marks a JUnit 5 test that takes a {@link CrashKit} as a parameter.
 *
 * <pre>{@code
 * @CrashTest
 * void addsOnce(CrashKit kit) {
 *   kit.check(
 *       Scenario.of(pool -> PersistentLong.open(pool, "total"))
 *           .worker("a").operation("add 5", (total, m) -> total.addAndGet(5, m))
 *           .observe(PersistentLong::get));
 * }
 * }</pre>
 *
 * <p>The system property {@code memento.runs} overrides {@link #runs}, and {@code memento.seed}
 * replays one failure.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
@Test
@ExtendWith(CrashKitExtension.class)
@SuppressWarnings("exports") // Only JUnit makes the extension, and the package is open to it.
public @interface CrashTest {
  /** The number of random runs. */
  int runs() default 1000;

  /** The seed from which each run's own is drawn. */
  long seed() default 0;
}
