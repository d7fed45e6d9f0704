package dev.larch.node.simulation.time;

import java.time.Duration;
import java.util.List;
import java.util.random.RandomGenerator;

/** Random choices. */
public final class Draws {
    private Draws() {}

    /** A duration of which every order of magnitude is as likely as any other. */
    public static Duration duration(RandomGenerator random, Duration shortest, Duration longest) {
        double ratio = (double) longest.toNanos() / shortest.toNanos();
        return Duration.ofNanos((long) (shortest.toNanos() * StrictMath.pow(ratio, random.nextDouble())));
    }

    public static Duration millis(RandomGenerator random, long shortest, long longest) {
        return duration(random, Duration.ofMillis(shortest), Duration.ofMillis(longest));
    }

    public static <T> T oneOf(RandomGenerator random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    public static boolean oneIn(RandomGenerator random, int times) {
        return random.nextInt(times) == 0;
    }
}
