package dev.larch.cluster.consensus;

/** A place in a group's log. Of two logs, the one that ends at the greater point is the more complete. */
public record LogPoint(long term, long index) implements Comparable<LogPoint> {
    @Override
    public int compareTo(LogPoint other) {
        return term == other.term ? Long.compare(index, other.index) : Long.compare(term, other.term);
    }
}
