/** Crash tests for detectable operations, on simulated persistent memory. */
module dev.memento.testkit {
  requires transitive dev.memento;
  requires transitive org.junit.jupiter.api;

  exports dev.memento.testkit;

  // So that JUnit can make the extension behind @CrashTest.
  opens dev.memento.testkit to
      org.junit.platform.commons;
}
