package dev.memento.cli.commands;

/** The exit codes of the commands on a pool. */
enum Exit {
  OK(0),
  DAMAGED(1),
  FAILED(3),
  IN_USE(4);

  final int code;

  Exit(int code) {
    this.code = code;
  }
}
