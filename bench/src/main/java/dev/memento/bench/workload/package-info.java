/** The work that is measured. Each workload on a store checks what the store gives back. */
@NullMarked
package dev.memento.bench.workload;

import org.jspecify.annotations.NullMarked;
