/**
 * Operations for servers: requests that are stored with their arguments, resume themselves, and
 * take effect once for each idempotency key. Start at {@link dev.memento.procedures.Procedures}.
 */
@NullMarked
package dev.memento.procedures;

import org.jspecify.annotations.NullMarked;
