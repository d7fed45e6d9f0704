package dev.larch.script.painless.syntax;

/**
 * One token of a script.
 *
 * @param text the token as written; for a string, its value
 */
record Lexeme(Kind kind, String text, int offset) {
    enum Kind {
        NAME,
        KEYWORD,
        SYMBOL,
        NUMBER,
        STRING,
        REGEX,
        END
    }

    boolean is(String symbolOrKeyword) {
        return (kind == Kind.SYMBOL || kind == Kind.KEYWORD) && text.equals(symbolOrKeyword);
    }

    boolean isName() {
        return kind == Kind.NAME;
    }
}
