package dev.memento.testkit;

import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.platform.commons.support.AnnotationSupport;

/** Gives a {@link CrashTest} its kit, set up from the annotation and JUnit's configuration. */
final class CrashKitExtension implements ParameterResolver {

  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    return parameter.getParameter().getType() == CrashKit.class;
  }

  @Override
  public CrashKit resolveParameter(ParameterContext parameter, ExtensionContext context) {
    CrashKit configured =
        AnnotationSupport.findAnnotation(context.getTestMethod(), CrashTest.class)
            .map(test -> CrashKit.create().runs(test.runs()).seed(test.seed()))
            .orElseGet(CrashKit::create);
    CrashKit kit =
        context
            .getConfigurationParameter("memento.runs", Integer::parseInt)
            .map(configured::runs)
            .orElse(configured);
    return context.getConfigurationParameter(CrashKit.SEED_PROPERTY).map(kit::replay).orElse(kit);
  }
}
