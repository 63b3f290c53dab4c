package dev.memento.examples.payments;

/** What a client asks for: to charge a card and credit a merchant. */
record Payment(String card, String merchant, long cents) {}
