/** What a pool tells its operator: counts, Flight Recorder events and log messages. */
@NullMarked
package dev.memento.internal.monitor;

import org.jspecify.annotations.NullMarked;
