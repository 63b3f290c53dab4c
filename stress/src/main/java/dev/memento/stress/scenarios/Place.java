package dev.memento.stress.scenarios;

import java.util.Locale;

/** A location of a {@link TxStore}. An absent value counts as 0, except that of an object. */
record Place(Kind kind, int index) {
  enum Kind {
    ELEMENT,
    VARIABLE,
    KEY,
    OBJECT
  }

  static final Place VARIABLE = new Place(Kind.VARIABLE, 0);

  static Place element(int index) {
    return new Place(Kind.ELEMENT, index);
  }

  static Place key(int key) {
    return new Place(Kind.KEY, key);
  }

  static Place object(int id) {
    return new Place(Kind.OBJECT, id);
  }

  @Override
  public String toString() {
    return kind.name().toLowerCase(Locale.ROOT) + index;
  }
}
