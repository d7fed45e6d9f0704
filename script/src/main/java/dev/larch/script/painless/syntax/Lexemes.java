package dev.larch.script.painless.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The parsers' place in a list of tokens, with the look-ahead that tells types from values. */
final class Lexemes {
    private static final int MAX_NESTING = 200;

    private final List<Lexeme> tokens;
    private int position;
    private int nesting;

    Lexemes(String source) {
        this.tokens = Lexer.tokenize(source);
    }

    Lexeme peek() {
        return peek(0);
    }

    Lexeme peek(int ahead) {
        return tokens.get(Math.min(position + ahead, tokens.size() - 1));
    }

    Lexeme take() {
        Lexeme token = peek();
        position++;
        return token;
    }

    boolean atEnd() {
        return peek().kind() == Lexeme.Kind.END;
    }

    boolean accept(String symbol) {
        boolean found = peek().is(symbol);
        if (found) {
            position++;
        }
        return found;
    }

    void expect(String symbol) {
        if (!accept(symbol)) {
            throw unexpected("'" + symbol + "'");
        }
    }

    String name() {
        if (!peek().isName()) {
            throw unexpected("ID");
        }
        return take().text();
    }

    /** The number of tokens in the type that could start so far ahead, or 0. */
    int typeLength(int ahead) {
        if (!peek(ahead).isName()) {
            return 0;
        }
        int end = ahead + 1;
        while (peek(end).is(".") && peek(end + 1).isName()) {
            end += 2;
        }
        while (peek(end).is("[") && peek(end + 1).is("]")) {
            end += 2;
        }
        return end - ahead;
    }

    /** Whether a type and a name come next. */
    boolean atDeclaration() {
        int length = typeLength(0);
        return length > 0 && peek(length).isName();
    }

    String type() {
        int length = typeLength(0);
        if (length == 0) {
            throw unexpected("TYPE");
        }
        StringBuilder type = new StringBuilder();
        for (int count = 0; count < length; count++) {
            type.append(take().text());
        }
        return type.toString();
    }

    /** Reads a name with its type, which is {@code def} if left out. */
    Statement.Parameter parameter() {
        int offset = peek().offset();
        String type = atDeclaration() ? type() : "def";
        return new Statement.Parameter(offset, type, name());
    }

    /** Reads items separated by commas, and the symbol that closes them. */
    <T> List<T> listUntil(String close, Supplier<T> item) {
        List<T> items = new ArrayList<>();
        if (!accept(close)) {
            do {
                items.add(item.get());
            } while (accept(","));
            expect(close);
        }
        return items;
    }

    <T> T nested(Supplier<T> parser) {
        if (++nesting > MAX_NESTING) {
            throw new CompileFailure(peek().offset(), "the script is nested too deeply");
        }
        T result = parser.get();
        nesting--;
        return result;
    }

    CompileFailure unexpected(String expected) {
        if (atEnd()) {
            return new CompileFailure(peek().offset(), "unexpected end of script.");
        }
        return new CompileFailure(
                peek().offset(), "unexpected token ['" + peek().text() + "'] was expecting one of [" + expected + "].");
    }
}
