package dev.larch.index.analysis;

import dev.larch.index.cost.Growth;
import dev.larch.index.cost.WorkBudget;
import java.io.Reader;
import java.util.stream.IntStream;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.CharacterRunAutomaton;
import org.apache.lucene.util.automaton.Transition;

/**
 * Bounds a tokenizer that looks for the longest match of an automaton at each place. With {@code a*b} on a run of
 * {@code a}, it reads to the end of the run from every one of them.
 */
final class AutomatonGuard {
    private final CharacterRunAutomaton automaton;
    private final boolean linear;

    AutomatonGuard(Automaton deterministic) {
        this.automaton = new CharacterRunAutomaton(deterministic);
        this.linear = IntStream.range(1, deterministic.getNumStates()).allMatch(deterministic::isAccept)
                && (deterministic.getNumStates() == 0 || deterministic.isAccept(0) || !returnsToStart(deterministic));
    }

    private static boolean returnsToStart(Automaton automaton) {
        Transition transition = new Transition();
        for (int state = 0; state < automaton.getNumStates(); state++) {
            for (int index = 0; index < automaton.getNumTransitions(state); index++) {
                automaton.getTransition(state, index, transition);
                if (transition.dest == 0) {
                    return true;
                }
            }
        }
        return false;
    }

    Growth growth() {
        Growth growth = Growth.NONE.with(Growth.Trait.LONG_TOKENS);
        return linear ? growth : growth.with(Growth.Trait.UNPREDICTABLE);
    }

    Reader before(Reader input) {
        return linear ? input : TextMeters.whole(input, this::check);
    }

    private void check(CharSequence text, WorkBudget budget) {
        int start = 0;
        while (start < text.length()) {
            int next = start + Character.charCount(Character.codePointAt(text, start));
            int state = 0;
            int at = start;
            while (state >= 0 && at < text.length()) {
                int codePoint = Character.codePointAt(text, at);
                at += Character.charCount(codePoint);
                state = automaton.step(state, codePoint);
                next = state >= 0 && automaton.isAccept(state) ? at : next;
            }
            budget.step(at - start);
            start = next;
        }
    }
}
