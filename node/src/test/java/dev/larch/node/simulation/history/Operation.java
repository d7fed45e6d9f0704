package dev.larch.node.simulation.history;

/**
 * One read or write of one document, as its client saw it. No two writes have the same text.
 *
 * @param text what a write stores or appends, or what a read found; null if that is nothing
 * @param expected the text that a conditional write had read
 * @param version the version in the answer; {@link #NO_VERSION} if it had none
 * @param sent when the request went out, on a counter that all clients share
 * @param answered when the answer came
 */
public record Operation(
        Kind kind, String text, String expected, Answer answer, long version, long sent, long answered) {
    public static final long NO_VERSION = -1;

    public enum Kind {
        GET,
        INDEX,
        CREATE,
        REPLACE_IF_UNCHANGED,
        APPEND,
        DELETE
    }

    public enum Answer {
        /** It was done, and the document existed before. */
        EXISTED,
        /** The document did not exist. A write that can create it has done so. */
        ABSENT,
        /** The condition of the write did not hold. */
        CONFLICT,
        /** The write was turned away for a reason that says nothing of the document, and must not have taken effect. */
        REFUSED,
        /** The write took effect once, at any time after it was sent, or not at all. */
        UNKNOWN
    }

    @Override
    public String toString() {
        return "[" + sent + ", " + answered + "] " + kind + (text == null ? "" : " " + text)
                + (expected == null ? "" : " if " + expected) + ": " + answer
                + (version == NO_VERSION ? "" : " version " + version);
    }
}
