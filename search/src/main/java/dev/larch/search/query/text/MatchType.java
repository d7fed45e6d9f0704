package dev.larch.search.query.text;

/** How the words of a text must match in one field. */
public enum MatchType {
    /** Any or all of them. */
    BOOLEAN,
    /** Any or all of them, the last as a prefix if the text ends in it and it has no synonyms. */
    BOOL_PREFIX,
    /** Any or all of them, the last always as a prefix. */
    WILDCARD_PREFIX,
    PHRASE,
    PHRASE_PREFIX
}
