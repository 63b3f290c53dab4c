/** The workloads for real crashes, and the checks on what they report and leave. */
@NullMarked
package dev.memento.stress.workload;

import org.jspecify.annotations.NullMarked;
