package dev.memento.stress.kills;

/** How far a victim has got. It announces each stage as it enters it. */
enum Stage {
  STARTING,
  OPENING,
  WORKING,
  CLOSING,
  CLOSED,
  FAILED
}
