package dev.larch.node.monitoring.figures;

/** How often something was done, and how long that took in all. */
public record Timed(long count, long millis) {
    public static final Timed ZERO = new Timed(0, 0);

    public Timed plus(Timed other) {
        return new Timed(count + other.count, millis + other.millis);
    }
}
