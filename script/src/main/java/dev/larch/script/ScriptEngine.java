package dev.larch.script;

/** Compiles scripts, inline or stored. Compiled forms are cached, so a call for each request is cheap. Thread-safe. */
@FunctionalInterface
public interface ScriptEngine {
    Script compile(ScriptSource source, ScriptContext context);
}
