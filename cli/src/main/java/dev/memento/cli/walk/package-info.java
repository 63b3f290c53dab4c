/** Reads one structure of a pool that is not open and may be damaged, and checks its invariants. */
@NullMarked
package dev.memento.cli.walk;

import org.jspecify.annotations.NullMarked;
