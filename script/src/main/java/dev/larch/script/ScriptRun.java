package dev.larch.script;

import dev.larch.common.error.LarchException;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a script, which keep their values from one run to the next. For one thread at a time.
 *
 * <p>Values are plain Java: maps, lists, strings, numbers, booleans and null. An object of another public class that
 * implements {@link ScriptApi} shows the script its public methods.
 */
public interface ScriptRun {
    /** The script's {@code params}, to which a caller may add. */
    Map<String, @Nullable Object> params();

    /** Sets one of the context's variables. Setting {@code params} replaces the map. */
    void set(String variable, @Nullable Object value);

    /**
     * Runs the script and returns its result as the context's return type, boxed; a template returns its text. A
     * failure is a {@code script_exception} that points at the position.
     */
    @Nullable
    Object run();

    /**
     * Reports the turns of loops and the calls of later runs to a meter, which may throw. The runs are then neither
     * timed nor cancelled, so that they end the same way on every node.
     */
    default void meterWith(LongConsumer meter) {
        throw new UnsupportedOperationException("this kind of script cannot count its steps");
    }

    default double runAsDouble() {
        if (run() instanceof Number number) {
            return number.doubleValue();
        }
        throw LarchException.illegalArgument("the script must return a number");
    }

    default boolean runAsBoolean() {
        if (run() instanceof Boolean verdict) {
            return verdict;
        }
        throw LarchException.illegalArgument("the script must return a boolean");
    }
}
