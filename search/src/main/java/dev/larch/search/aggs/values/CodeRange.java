package dev.larch.search.aggs.values;

/** Bounds, both included, that every code of a source keeps to. They let an array take the place of a hash table. */
public record CodeRange(long min, long max) {
    public static final CodeRange UNKNOWN = new CodeRange(Long.MIN_VALUE, Long.MAX_VALUE);
    public static final CodeRange EMPTY = new CodeRange(Long.MAX_VALUE, Long.MIN_VALUE);

    /** The codes from zero up to a count. */
    public static CodeRange below(long count) {
        return count == 0 ? EMPTY : new CodeRange(0, count - 1);
    }

    /** How many codes lie within, or {@code Long.MAX_VALUE} if that is more than a long holds. */
    public long span() {
        if (min > max) {
            return 0;
        }
        long span = max - min + 1;
        return span <= 0 ? Long.MAX_VALUE : span;
    }

    public CodeRange union(long otherMin, long otherMax) {
        return new CodeRange(Math.min(min, otherMin), Math.max(max, otherMax));
    }

    public boolean contains(long code) {
        return code >= min && code <= max;
    }
}
