package dev.larch.node.monitoring.figures;

/** Writes that have ended, and the number that run now. */
public record IndexingFigures(Timed indexed, Timed deleted, long current, long failed, long noopUpdates) {
    public static final IndexingFigures ZERO = new IndexingFigures(Timed.ZERO, Timed.ZERO, 0, 0, 0);

    public IndexingFigures plus(IndexingFigures other) {
        return new IndexingFigures(
                indexed.plus(other.indexed),
                deleted.plus(other.deleted),
                current + other.current,
                failed + other.failed,
                noopUpdates + other.noopUpdates);
    }
}
