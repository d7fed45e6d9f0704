package dev.larch.search.query.text;

/** How the words of a text must match in one field. */
public enum MatchType {
    /** Any or all of them. */
    BOOLEAN,
    /** Any or all of them, the last as a prefix. */
    BOOL_PREFIX,
    PHRASE,
    PHRASE_PREFIX
}
