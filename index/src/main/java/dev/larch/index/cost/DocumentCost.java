package dev.larch.index.cost;

/**
 * The heap that a parsed document takes on its way into Lucene.
 *
 * @param fieldBytes for its fields, and for all that Lucene keeps of them but analyzed terms
 * @param termBytes for those terms: the most that its analyzers could make, or after a trial what they do make
 * @param needsTrial whether the steps of its analysis can only be known by counting them
 */
public record DocumentCost(long fieldBytes, long termBytes, boolean needsTrial) {
    public static final DocumentCost NONE = new DocumentCost(0, 0, false);

    /** More than any heap, and small enough to be added up. */
    private static final long VAST = 1L << 40;

    public DocumentCost {
        termBytes = capped(termBytes);
    }

    public static long capped(double bytes) {
        return (long) Math.min(bytes, VAST);
    }

    public long bytes() {
        return fieldBytes + termBytes;
    }

    public DocumentCost plus(DocumentCost other) {
        return new DocumentCost(
                fieldBytes + other.fieldBytes, termBytes + other.termBytes, needsTrial || other.needsTrial);
    }
}
