package dev.larch.cluster.wire;

/** The byte before each value on the wire, which says what follows. */
enum Tag {
    NULL,
    TRUE,
    FALSE,
    BYTE,
    SHORT,
    CHARACTER,
    INTEGER,
    LONG,
    FLOAT,
    DOUBLE,
    BIG_INTEGER,
    BIG_DECIMAL,
    TEXT,
    /** A string with surrogates, which UTF-8 would damage if one is unpaired. */
    CHARACTERS,
    BYTES,
    /** A byte array that the message has already carried. */
    SAME_BYTES,
    BYTES_REF,
    ARRAY,
    LIST,
    SET,
    SORTED_SET,
    MAP,
    SORTED_MAP,
    OPTIONAL,
    DURATION,
    INSTANT,
    ZONE,
    ZONED_TIME,
    LOCALE,
    ERROR,
    ENUM,
    RECORD,
    /** The number of a date format in this message, and the format itself if it is new. */
    DATE_FORMAT;

    private static final Tag[] ALL = values();

    static Tag of(byte code) {
        if (code < 0 || code >= ALL.length) {
            throw new IllegalArgumentException("unknown tag " + code);
        }
        return ALL[code];
    }
}
