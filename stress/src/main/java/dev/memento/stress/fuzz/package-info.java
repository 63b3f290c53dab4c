/** Damaged files and encodings, chosen by Jazzer here and by seeded properties in the build. */
@NullMarked
package dev.memento.stress.fuzz;

import org.jspecify.annotations.NullMarked;
