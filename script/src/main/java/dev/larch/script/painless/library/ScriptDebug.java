package dev.larch.script.painless.library;

import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.ScriptAbort;
import org.jspecify.annotations.Nullable;

/** What scripts know as {@code Debug}. */
public final class ScriptDebug {
    private ScriptDebug() {}

    /** Ends the script with an error that shows the value and its class. */
    public static void explain(@Nullable Object value) {
        throw new ScriptAbort(
                "painless_explain_error", value == null ? "null" : Casts.nameOf(value.getClass()) + ": " + value);
    }
}
