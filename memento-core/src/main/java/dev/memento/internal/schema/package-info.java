/**
 * The encoding of records, their schemas as text, and how those may change. It uses nothing of a
 * pool. docs/codecs.md states the format.
 */
@NullMarked
package dev.memento.internal.schema;

import org.jspecify.annotations.NullMarked;
