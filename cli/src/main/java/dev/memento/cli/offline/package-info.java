/** The work behind the commands: examining, exporting and compacting a pool that is not open. */
@NullMarked
package dev.memento.cli.offline;

import org.jspecify.annotations.NullMarked;
