package dev.larch.node.monitoring.figures;

/** Reads by id, of documents that exist and of those that do not. */
public record GetFigures(Timed found, Timed missing) {
    public static final GetFigures ZERO = new GetFigures(Timed.ZERO, Timed.ZERO);

    public GetFigures plus(GetFigures other) {
        return new GetFigures(found.plus(other.found), missing.plus(other.missing));
    }

    public Timed all() {
        return found.plus(missing);
    }
}
