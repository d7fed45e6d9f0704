package dev.larch.common.concurrent;

import java.time.Duration;

/** Measures how long things take. Unlike a clock it never jumps, and only the difference of two readings has a meaning. */
public interface Ticker {
    long nanos();

    /** The end of a timeout that begins now. A negative timeout means none. */
    default Deadline deadline(Duration timeout) {
        return new Deadline(this, timeout);
    }
}
