/** The recovery suite, which kills JVMs and so cannot run under JMH. */
@NullMarked
package dev.memento.bench.recovery;

import org.jspecify.annotations.NullMarked;
