/** An order pipeline across two queues and a map. Start at {@code Pipeline}. */
@NullMarked
package dev.memento.examples.orders;

import org.jspecify.annotations.NullMarked;
