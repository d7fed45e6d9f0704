package dev.larch.node.monitoring.figures;

/** Reopens of any reader, those that searches saw, and the requests that wait for the next. */
public record RefreshFigures(Timed all, Timed external, long listeners) {
    public static final RefreshFigures ZERO = new RefreshFigures(Timed.ZERO, Timed.ZERO, 0);

    public RefreshFigures plus(RefreshFigures other) {
        return new RefreshFigures(all.plus(other.all), external.plus(other.external), listeners + other.listeners);
    }
}
