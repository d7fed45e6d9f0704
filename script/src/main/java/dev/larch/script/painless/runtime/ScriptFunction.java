package dev.larch.script.painless.runtime;

import org.jspecify.annotations.Nullable;

/** A lambda or method reference of a script, before it is given the interface that a method asks for. */
public record ScriptFunction(int arity, Body body) {
    /** The arity of a method reference, which follows from the interface. */
    public static final int ANY_ARITY = -1;

    /**
     * Converts an argument of a method such as {@code andThen}. Each call of a function of the JDK counts as a step, or
     * composing one with itself again and again would make work that nothing watches.
     */
    public static @Nullable Object counting(@Nullable Object value, Class<?> type, ScriptBudget budget) {
        Object converted = Casts.implicit(value, type);
        if (converted == null
                || value instanceof ScriptFunction
                || !type.isAnnotationPresent(FunctionalInterface.class)) {
            return converted;
        }
        return FunctionAdapters.counting(converted, type, budget);
    }

    public @Nullable Object call(@Nullable Object... arguments) {
        return body.call(arguments);
    }

    /** The code of the function. */
    @FunctionalInterface
    public interface Body {
        @Nullable
        Object call(@Nullable Object[] arguments);
    }
}
