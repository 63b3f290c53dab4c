/**
 * Changes to several words that take effect together or not at all, and that no other thread sees
 * half done. Start at {@link dev.memento.transactions.Transactions}.
 */
@NullMarked
package dev.memento.transactions;

import org.jspecify.annotations.NullMarked;
