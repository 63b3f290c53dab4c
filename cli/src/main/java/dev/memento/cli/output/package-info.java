/** What reaches a terminal or a pipe: text that stays text, JSON, and progress. */
@NullMarked
package dev.memento.cli.output;

import org.jspecify.annotations.NullMarked;
