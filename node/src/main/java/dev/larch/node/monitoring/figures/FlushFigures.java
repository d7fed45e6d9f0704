package dev.larch.node.monitoring.figures;

/** Commits, and how many of them no request asked for. */
public record FlushFigures(Timed all, long periodic) {
    public static final FlushFigures ZERO = new FlushFigures(Timed.ZERO, 0);

    public FlushFigures plus(FlushFigures other) {
        return new FlushFigures(all.plus(other.all), periodic + other.periodic);
    }
}
