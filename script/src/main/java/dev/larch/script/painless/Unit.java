package dev.larch.script.painless;

import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptLimits;
import dev.larch.script.painless.syntax.CompileFailure;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What all the parts of one script share while it is compiled. */
final class Unit {
    private static final Set<String> UNPREDICTABLE = Set.of(
            "now",
            "random",
            "currentTimeMillis",
            "nanoTime",
            "randomUUID",
            "shuffle",
            "randomScore",
            "getInstance",
            "systemUTC",
            "Random",
            "Date",
            "GregorianCalendar");

    final ScriptContext context;
    final ScriptLimits limits;
    private final Map<String, Routine> functions = new HashMap<>();
    private final Set<String> usedVariables = new HashSet<>();
    private boolean deterministic = true;

    Unit(ScriptContext context, ScriptLimits limits) {
        this.context = context;
        this.limits = limits;
    }

    void define(String name, Routine function, int offset) {
        String key = name + "/" + function.parameters().size();
        if (functions.putIfAbsent(key, function) != null) {
            throw new CompileFailure(offset, "invalid function definition: found duplicate function [" + key + "].");
        }
    }

    @Nullable
    Routine function(String name, int arity) {
        return functions.get(name + "/" + arity);
    }

    boolean hasFunctionNamed(String name) {
        return functions.keySet().stream().anyMatch(key -> key.startsWith(name + "/"));
    }

    void noteVariable(String name) {
        usedVariables.add(name);
    }

    /** Notes a call of a method, or of the constructor of a class, by its name. */
    void noteCall(String name) {
        deterministic &= !UNPREDICTABLE.contains(name);
    }

    Set<String> usedVariables() {
        return Set.copyOf(usedVariables);
    }

    boolean isDeterministic() {
        return deterministic;
    }
}
