class StepMethodErrors {
  static boolean asks(Object self, Step step, Long root, Object none) {
    return step.isRecorded() || step.commit(root, 0, 0, 1, 0, Word.NULL);
  }

  void aMethodIsCheckedAsABodyIs(Structure structure, Memento m) {
    m.at("fine").step(structure, "fine", StepMethodErrors::asks, this, structure.root(), null);
    m.at("rash").step(structure, "rash", (it, step, root, none) -> step.commit(root, 0, 0, 1, 0, 0), this, structure.root(), null); // step-not-asked
    m.at("loose").step(structure, "loose", (it, step, a, b) -> step, this, null, null); // step-escapes
  }
}
