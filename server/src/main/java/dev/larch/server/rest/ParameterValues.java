package dev.larch.server.rest;

import dev.larch.common.error.LarchException;
import org.jspecify.annotations.Nullable;

/** Where parameters get their values: a request, or what stands in for one, such as a header of a multi-search. */
@FunctionalInterface
public interface ParameterValues {
    /** The parameter as it was given, or null. */
    @Nullable
    String text(Parameter<?> parameter);

    default boolean has(Parameter<?> parameter) {
        return text(parameter) != null;
    }

    default <T extends @Nullable Object> T get(Parameter<T> parameter) {
        return parameter.valueOf(text(parameter));
    }

    default <T extends @Nullable Object> T get(ParameterGroup<T> group) {
        return group.read(this);
    }

    default String required(Parameter<@Nullable String> parameter) {
        String value = get(parameter);
        if (value == null) {
            throw LarchException.validation(parameter.name() + " is missing");
        }
        return value;
    }
}
