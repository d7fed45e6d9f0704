package dev.larch.node.simulation.time;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** One machine's time of day. It follows the timeline, and can be set wrong. */
public final class JumpingClock extends Clock {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private final Timeline timeline;
    private Duration error = Duration.ZERO;

    public JumpingClock(Timeline timeline) {
        this.timeline = timeline;
    }

    /** Makes the clock ahead of the true time by so much, or behind if that is negative. */
    public void setError(Duration ahead) {
        error = ahead;
    }

    @Override
    public Instant instant() {
        return START.plusNanos(timeline.now() + error.toNanos());
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException("the simulated clock is in UTC");
    }
}
