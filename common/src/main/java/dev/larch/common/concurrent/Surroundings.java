package dev.larch.common.concurrent;

import java.time.Clock;
import java.util.random.RandomGenerator;

/**
 * What differs from one run of a node to the next. Only the code that wires a node up takes all three.
 *
 * @param clock the time of day, which may jump
 * @param random for any thread, and never for secrets
 */
public record Surroundings(Scheduler scheduler, Clock clock, RandomGenerator random) {
    /** Real threads, real waiting and real randomness. */
    public static Surroundings system(Clock clock) {
        return new Surroundings(Scheduler.system(), clock, SystemRandom.INSTANCE);
    }
}
