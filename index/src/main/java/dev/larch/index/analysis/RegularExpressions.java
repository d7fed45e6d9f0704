package dev.larch.index.analysis;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.Operations;
import org.apache.lucene.util.automaton.RegExp;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;

/** Compiles Lucene's regular expressions within bounds of stack and work. */
public final class RegularExpressions {
    private static final int MAX_LENGTH = 1000;

    private RegularExpressions() {}

    /** Returns a deterministic automaton, or fails with a 400. */
    public static Automaton compile(String expression) {
        if (expression.length() > MAX_LENGTH) {
            throw LarchException.illegalArgument("a regular expression may have at most " + MAX_LENGTH + " characters");
        }
        try {
            Automaton automaton = new RegExp(expression).toAutomaton();
            return Operations.determinize(automaton, Operations.DEFAULT_DETERMINIZE_WORK_LIMIT);
        } catch (TooComplexToDeterminizeException _) {
            throw ErrorCode.TOO_COMPLEX_TO_DETERMINIZE.error("[" + expression + "] is too complex to determinize");
        }
    }
}
