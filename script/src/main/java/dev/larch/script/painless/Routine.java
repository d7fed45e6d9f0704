package dev.larch.script.painless;

import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.ScriptBudget;
import dev.larch.script.painless.syntax.Statement;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A compiled function or lambda. It exists before its body does, so that functions can call each other. */
final class Routine {
    private final Scope scope;
    private final List<Scope.Local> parameters;
    private Action body = _ -> Action.Flow.NEXT;

    Routine(Scope scope, List<Statement.Parameter> parameters) {
        this.scope = scope;
        this.parameters = parameters.stream().map(scope::declare).toList();
    }

    /** Returns whether every path through the body returns or throws. */
    boolean compile(Statement.Block block) {
        StatementCompiler.Compiled compiled = new StatementCompiler(scope).body(block);
        body = compiled.action();
        return !compiled.completes();
    }

    List<Scope.Local> parameters() {
        return parameters;
    }

    Class<?> returnType() {
        return scope.returnType;
    }

    /** Calls it, with the values that a lambda captured. */
    @Nullable
    Object call(@Nullable Object[] captured, @Nullable Object[] arguments, ScriptBudget budget) {
        Frame frame = new Frame(Arrays.copyOf(captured, scope.slotCount()), budget);
        for (int index = 0; index < arguments.length; index++) {
            Scope.Local parameter = parameters.get(index);
            frame.slots[parameter.slot()] = Casts.implicit(arguments[index], parameter.type());
        }
        budget.enterCall();
        try {
            body.execute(frame);
            return frame.result;
        } finally {
            budget.leaveCall();
        }
    }
}
