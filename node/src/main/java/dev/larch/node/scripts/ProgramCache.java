package dev.larch.node.scripts;

import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptProgram;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The most recently used compiled scripts. Thread-safe; two threads may compile the same script at once. */
final class ProgramCache {
    private final int capacity;
    private final SequencedMap<Key, ScriptProgram> programs = new LinkedHashMap<>(16, 0.75f, true);
    private long compilations;
    private long evictions;

    ProgramCache(int capacity) {
        this.capacity = capacity;
    }

    ScriptProgram get(Key key, Function<Key, ScriptProgram> compiler) {
        synchronized (this) {
            ScriptProgram known = programs.get(key);
            if (known != null) {
                return known;
            }
        }
        ScriptProgram program = compiler.apply(key);
        synchronized (this) {
            compilations++;
            programs.put(key, program);
            if (programs.size() > capacity) {
                programs.pollFirstEntry();
                evictions++;
            }
        }
        return program;
    }

    synchronized Scripts.Stats stats() {
        return new Scripts.Stats(compilations, evictions);
    }

    record Key(
            String name,
            String source,
            String lang,
            @Nullable String contentType,
            ScriptContext context) {}
}
