package dev.larch.script;

import dev.larch.common.json.JsonObject;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The compiled text of a script, which requests with different parameters share. Thread-safe. */
public interface ScriptProgram {
    boolean uses(String variable);

    boolean isDeterministic();

    /** A run that takes over the map. */
    ScriptRun newRun(Map<String, @Nullable Object> params);

    default Script withParams(JsonObject params) {
        return new Bound(this, params);
    }

    /** A program with the parameters of one request. */
    record Bound(ScriptProgram program, JsonObject params) implements Script {
        @Override
        public boolean uses(String variable) {
            return program.uses(variable);
        }

        @Override
        public boolean isDeterministic() {
            return program.isDeterministic();
        }

        @Override
        public ScriptRun newRun() {
            return program.newRun(params.toJava());
        }
    }
}
