package dev.memento.internal.schema;

import dev.memento.error.SchemaMismatchException;
import java.util.HashMap;
import java.util.Map;

/** The format of an enum: a constant's name, so that its position does not matter. */
final class EnumFormat implements Format {
  private final Class<?> type;
  private final Map<String, Object> constants = new HashMap<>();

  EnumFormat(Class<?> type) {
    this.type = type;
    for (Object constant : type.getEnumConstants()) {
      constants.put(((Enum<?>) constant).name(), constant);
    }
  }

  @Override
  public void write(Object value, Output out) {
    Scalar.ENUM.write(((Enum<?>) type.cast(value)).name(), out);
  }

  @Override
  public Object read(Input in) {
    Object name = Scalar.ENUM.read(in);
    Object constant = constants.get(name);
    if (constant == null) {
      throw new SchemaMismatchException(
          "A stored value has the constant " + name + ", which " + type.getName() + " has not");
    }
    return constant;
  }
}
