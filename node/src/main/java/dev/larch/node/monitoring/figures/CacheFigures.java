package dev.larch.node.monitoring.figures;

/** The use of a cache of results or filters. */
public record CacheFigures(long bytes, long hits, long misses, long added, long evictions) {
    public static final CacheFigures ZERO = new CacheFigures(0, 0, 0, 0, 0);

    public CacheFigures plus(CacheFigures other) {
        return new CacheFigures(
                bytes + other.bytes,
                hits + other.hits,
                misses + other.misses,
                added + other.added,
                evictions + other.evictions);
    }

    public long entries() {
        return added - evictions;
    }
}
