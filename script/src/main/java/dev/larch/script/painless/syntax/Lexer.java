package dev.larch.script.painless.syntax;

import dev.larch.script.painless.syntax.Lexeme.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** Cuts a script into tokens. */
final class Lexer {
    private static final Set<String> KEYWORDS = Set.of(
            "if",
            "in",
            "else",
            "while",
            "do",
            "for",
            "continue",
            "break",
            "return",
            "new",
            "try",
            "catch",
            "throw",
            "this",
            "instanceof",
            "true",
            "false",
            "null");
    private static final List<String> LONG_SYMBOLS = List.of(
            ">>>=", "<<=", ">>=", ">>>", "===", "!==", "==~", "?.", "?:", "::", "->", "=~", "==", "!=", "<=", ">=",
            "<<", ">>", "&&", "||", "++", "--", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=");
    private static final String SHORT_SYMBOLS = "{}[]().,;!~*/%+-<>&|^?:=";

    private final String source;
    private final List<Lexeme> tokens = new ArrayList<>();
    private int position;

    private Lexer(String source) {
        this.source = source;
    }

    static List<Lexeme> tokenize(String source) {
        Lexer lexer = new Lexer(source);
        while (lexer.skipBlanks()) {
            lexer.tokens.add(lexer.next());
        }
        lexer.tokens.add(new Lexeme(Kind.END, "<EOF>", source.length()));
        return lexer.tokens;
    }

    private boolean skipBlanks() {
        while (position < source.length()) {
            if (Character.isWhitespace(at(position))) {
                position++;
            } else if (source.startsWith("//", position)) {
                skipWhile(character -> character != '\n' && character != '\r');
            } else if (source.startsWith("/*", position)) {
                int end = source.indexOf("*/", position + 2);
                if (end < 0) {
                    throw new CompileFailure(position, "unterminated comment");
                }
                position = end + 2;
            } else {
                return true;
            }
        }
        return false;
    }

    private Lexeme next() {
        int start = position;
        char first = at(start);
        boolean afterDot = !tokens.isEmpty()
                && (tokens.getLast().is(".") || tokens.getLast().is("?."));
        if (isNamePart(first) && (afterDot || !isDigit(first))) {
            skipWhile(Lexer::isNamePart);
            String word = source.substring(start, position);
            return new Lexeme(!afterDot && KEYWORDS.contains(word) ? Kind.KEYWORD : Kind.NAME, word, start);
        }
        if (isDigit(first)) {
            return number();
        }
        if (first == '"' || first == '\'') {
            return string(first);
        }
        return first == '/' && !followsValue() ? regex() : symbol();
    }

    /** After a value a slash divides; anywhere else it opens a regex. */
    private boolean followsValue() {
        if (tokens.isEmpty()) {
            return false;
        }
        Lexeme last = tokens.getLast();
        return switch (last.kind()) {
            case SYMBOL -> last.is(")") || last.is("]") || last.is("++") || last.is("--");
            case KEYWORD -> false;
            default -> true;
        };
    }

    private Lexeme number() {
        int start = position;
        if (source.regionMatches(true, position, "0x", 0, 2)) {
            position += 2;
        } else {
            skipWhile(Lexer::isDigit);
            if (at(position) == '.' && isDigit(at(position + 1))) {
                position++;
                skipWhile(Lexer::isDigit);
            }
            boolean exponent = at(position) == 'e' || at(position) == 'E';
            if (exponent && (at(position + 1) == '-' || at(position + 1) == '+')) {
                position += 2;
            }
        }
        skipWhile(Lexer::isNamePart);
        return new Lexeme(Kind.NUMBER, source.substring(start, position), start);
    }

    private Lexeme string(char quote) {
        int start = position++;
        StringBuilder value = new StringBuilder();
        while (position < source.length()) {
            char character = at(position++);
            if (character == quote) {
                return new Lexeme(Kind.STRING, value.toString(), start);
            }
            if (character == '\\') {
                character = at(position++);
                if (character != quote && character != '\\') {
                    throw new CompileFailure(
                            start,
                            "unexpected character [" + source.substring(start, Math.min(position, source.length()))
                                    + "]. The only valid escape sequences in strings starting with [" + quote
                                    + "] are [\\\\] and [\\" + quote + "].");
                }
            }
            value.append(character);
        }
        throw new CompileFailure(start, "unterminated string");
    }

    private Lexeme regex() {
        int start = position++;
        while (at(position) != '/') {
            if (position >= source.length() || at(position) == '\n') {
                throw new CompileFailure(start, "unterminated regular expression");
            }
            position += at(position) == '\\' ? 2 : 1;
        }
        position++;
        skipWhile(character -> "cilmsUux".indexOf(character) >= 0);
        return new Lexeme(Kind.REGEX, source.substring(start, position), start);
    }

    private Lexeme symbol() {
        int start = position;
        for (String symbol : LONG_SYMBOLS) {
            if (source.startsWith(symbol, start)) {
                position += symbol.length();
                return new Lexeme(Kind.SYMBOL, symbol, start);
            }
        }
        String symbol = Character.toString(source.codePointAt(position++));
        if (!SHORT_SYMBOLS.contains(symbol)) {
            throw new CompileFailure(start, "unexpected character [" + symbol + "].");
        }
        return new Lexeme(Kind.SYMBOL, symbol, start);
    }

    private void skipWhile(IntPredicate test) {
        while (position < source.length() && test.test(at(position))) {
            position++;
        }
    }

    private char at(int index) {
        return index < source.length() ? source.charAt(index) : '\0';
    }

    private static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }

    private static boolean isNamePart(int character) {
        return character == '_' || (character < 0x80 && Character.isLetterOrDigit(character));
    }
}
