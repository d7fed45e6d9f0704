package dev.larch.node.monitoring.figures;

/** Copies that are being filled from a peer, and the time that recoveries were held back. */
public record RecoveryFigures(long currentAsTarget, long throttledMillis) {
    public static final RecoveryFigures ZERO = new RecoveryFigures(0, 0);

    public RecoveryFigures plus(RecoveryFigures other) {
        return new RecoveryFigures(currentAsTarget + other.currentAsTarget, throttledMillis + other.throttledMillis);
    }
}
