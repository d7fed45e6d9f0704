package dev.larch.node.simulation.workload;

import dev.larch.common.error.LarchException;

/** What a client may conclude of something that it asked for. */
enum Fate {
    ACKNOWLEDGED(1, 1),
    REFUSED(0, 0),
    /** A 5xx, or no answer. */
    UNKNOWN(0, 1);

    private final int fewest;
    private final int most;

    Fate(int fewest, int most) {
        this.fewest = fewest;
        this.most = most;
    }

    /** @param failure null if there was none */
    static Fate of(LarchException failure) {
        return failure == null ? ACKNOWLEDGED : failure.status() < 500 ? REFUSED : UNKNOWN;
    }

    void check(String what, long times) {
        if (times < fewest || times > most) {
            throw new AssertionError(what + " was " + this + ", and has taken effect " + times + " times");
        }
    }
}
