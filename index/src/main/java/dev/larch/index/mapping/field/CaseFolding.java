package dev.larch.index.mapping.field;

import java.util.ArrayList;
import java.util.List;
import java.util.PrimitiveIterator;
import org.apache.lucene.util.automaton.Automata;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.Operations;

/** Automata that match terms whatever the case of their ASCII letters. */
final class CaseFolding {
    private CaseFolding() {}

    static Automaton literal(String text) {
        return sequence(text.codePoints().mapToObj(CaseFolding::letter).toList());
    }

    static Automaton prefix(String text) {
        return sequence(List.of(literal(text), Automata.makeAnyString()));
    }

    static Automaton wildcard(String pattern) {
        List<Automaton> parts = new ArrayList<>();
        PrimitiveIterator.OfInt symbols = pattern.codePoints().iterator();
        while (symbols.hasNext()) {
            int symbol = symbols.nextInt();
            parts.add(
                    switch (symbol) {
                        case '*' -> Automata.makeAnyString();
                        case '?' -> Automata.makeAnyChar();
                        case '\\' -> letter(symbols.hasNext() ? symbols.nextInt() : symbol);
                        default -> letter(symbol);
                    });
        }
        return sequence(parts);
    }

    private static Automaton letter(int symbol) {
        if (symbol < 128 && Character.isLetter(symbol)) {
            return Automata.makeCharSet(new int[] {Character.toUpperCase(symbol), Character.toLowerCase(symbol)});
        }
        return Automata.makeChar(symbol);
    }

    private static Automaton sequence(List<Automaton> parts) {
        if (parts.isEmpty()) {
            return Automata.makeEmptyString();
        }
        return Operations.determinize(Operations.concatenate(parts), Operations.DEFAULT_DETERMINIZE_WORK_LIMIT);
    }
}
