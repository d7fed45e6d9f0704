package dev.larch.node.monitoring.figures;

/** The bytes on disk, and those that recoveries have yet to bring. */
public record StoreFigures(long bytes, long reservedBytes) {
    public static final StoreFigures ZERO = new StoreFigures(0, 0);

    public StoreFigures plus(StoreFigures other) {
        return new StoreFigures(bytes + other.bytes, reservedBytes + other.reservedBytes);
    }
}
