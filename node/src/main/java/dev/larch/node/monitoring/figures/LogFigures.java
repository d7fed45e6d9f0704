package dev.larch.node.monitoring.figures;

/** What logs hold that no commit does yet. An age is no amount, so a sum has the greatest. */
public record LogFigures(long operations, long bytes, long oldestFileAgeMillis) {
    public static final LogFigures ZERO = new LogFigures(0, 0, 0);

    public LogFigures plus(LogFigures other) {
        return new LogFigures(
                operations + other.operations,
                bytes + other.bytes,
                Math.max(oldestFileAgeMillis, other.oldestFileAgeMillis));
    }
}
