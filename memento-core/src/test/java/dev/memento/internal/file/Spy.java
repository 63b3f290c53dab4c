package dev.memento.internal.file;

import dev.memento.internal.log.Device;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** Hears of each call to a device before it is made, and may fail it. */
public interface Spy {
  void before(String method, Object[] arguments) throws IOException;

  static Device on(Device real, Spy spy) {
    return (Device)
        Proxy.newProxyInstance(
            Device.class.getClassLoader(),
            new Class<?>[] {Device.class},
            (proxy, method, arguments) -> {
              spy.before(method.getName(), arguments);
              try {
                return method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            });
  }
}
