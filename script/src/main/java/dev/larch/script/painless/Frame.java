package dev.larch.script.painless;

import dev.larch.script.painless.runtime.ScriptAbort;
import dev.larch.script.painless.runtime.ScriptBudget;
import org.jspecify.annotations.Nullable;

/** The variables of one call of a script, function or lambda, each in the slot that the compiler gave it. */
final class Frame {
    private static final int MAX_LOOP_TURNS = 1_000_000;

    final @Nullable Object[] slots;
    final ScriptBudget budget;

    /** What the last {@code return} gave. */
    @Nullable
    Object result;

    private int loopTurns;

    Frame(@Nullable Object[] slots, ScriptBudget budget) {
        this.slots = slots;
        this.budget = budget;
    }

    void reset() {
        loopTurns = 0;
        result = null;
    }

    void countLoopTurn(int offset) {
        budget.at(offset);
        budget.step();
        if (++loopTurns > MAX_LOOP_TURNS) {
            throw new ScriptAbort(
                    "painless_error",
                    "The maximum number of statements that can be executed in a loop has been reached.");
        }
    }
}
