package dev.memento.internal.schema;

/**
 * How the values of one type become bytes. Each value has one encoding, and reading refuses any
 * other. An encoding does not delimit itself: a <i>frame</i> around it does.
 *
 * <pre>
 * frame   | length + 1, or 0 for null: 7 bits a byte, low bits first | encoding |
 * record  | tag: 3 bytes | frame | ...   for each component that is not its default, by rising tag
 * list    | frame | ...
 * set     | frame | ...                  in rising order of the frames' bytes
 * map     | key's frame | value's frame | ...   in that order of the keys
 * </pre>
 */
interface Format extends Reader {
  /** How deep frames may nest, which bounds the stack that writing and reading take. */
  int MAX_DEPTH = 256;

  /** The length of a component's tag, in bytes. */
  int TAG_LENGTH = 3;

  /** Writes a value, or throws {@link ClassCastException} if it is of another type. */
  void write(Object value, Output out);
}
