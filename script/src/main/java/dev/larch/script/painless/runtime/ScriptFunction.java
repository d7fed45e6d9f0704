package dev.larch.script.painless.runtime;

import org.jspecify.annotations.Nullable;

/** A lambda or method reference of a script, before it is given the interface that a method asks for. */
public record ScriptFunction(int arity, Body body) {
    /** The arity of a method reference, which follows from the interface. */
    public static final int ANY_ARITY = -1;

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
