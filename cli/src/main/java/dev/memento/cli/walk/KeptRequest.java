package dev.memento.cli.walk;

import org.jspecify.annotations.Nullable;

/**
 * A request to a procedure, as the pool keeps it: under its key, or in its worker until it ends.
 *
 * @param block the block that it is in
 * @param argument encoded
 * @param result encoded, or null if it was null or the request was abandoned
 */
@SuppressWarnings("ArrayRecordComponent") // Handed over once, and never compared.
public record KeptRequest(
    long block,
    String procedure,
    @Nullable String key,
    Enum<?> status,
    byte[] argument,
    byte @Nullable [] result) {}
