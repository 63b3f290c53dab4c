/** An HTTP payment service with idempotency keys. Start at {@code Till}. */
@NullMarked
package dev.memento.examples.payments;

import org.jspecify.annotations.NullMarked;
