/** The commands on a pool's file: their options, their reports and their exit codes. */
@NullMarked
package dev.memento.cli.commands;

import org.jspecify.annotations.NullMarked;
