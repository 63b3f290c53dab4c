package dev.memento.examples.payments;

import java.util.UUID;

/** What came of a payment. A declined card is a result like any other, and is repeated like one. */
record Receipt(UUID id, Payment payment, boolean approved) {}
