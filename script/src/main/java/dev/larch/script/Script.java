package dev.larch.script;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A compiled script with its parameters. Thread-safe: all that changes is in a {@link ScriptRun}. */
public interface Script {
    /** Whether the script names the variable, such as {@code _score}. */
    boolean uses(String variable);

    /** Whether the same input always gives the same result, so that the result may be cached. */
    boolean isDeterministic();

    /** A place to run the script, any number of times, with its own copy of the parameters. */
    ScriptRun newRun();

    /** Runs the script once with the context's variables. */
    default @Nullable Object run(Map<String, ? extends @Nullable Object> variables) {
        ScriptRun run = newRun();
        variables.forEach(run::set);
        return run.run();
    }
}
