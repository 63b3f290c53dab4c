/** The faults that such stores meet in the field, tried through the public API on real files. */
@NullMarked
package dev.memento.stress.field;

import org.jspecify.annotations.NullMarked;
