package dev.larch.node.monitoring.figures;

/** Merges that run now, and those that have ended. */
public record MergeFigures(
        long current, long currentDocuments, long currentBytes, Timed ended, long endedDocuments, long endedBytes) {
    public static final MergeFigures ZERO = new MergeFigures(0, 0, 0, Timed.ZERO, 0, 0);

    public MergeFigures plus(MergeFigures other) {
        return new MergeFigures(
                current + other.current,
                currentDocuments + other.currentDocuments,
                currentBytes + other.currentBytes,
                ended.plus(other.ended),
                endedDocuments + other.endedDocuments,
                endedBytes + other.endedBytes);
    }
}
