/** The command line of the examples. */
@NullMarked
package dev.memento.examples;

import org.jspecify.annotations.NullMarked;
