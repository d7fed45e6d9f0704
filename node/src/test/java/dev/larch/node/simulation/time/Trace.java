package dev.larch.node.simulation.time;

import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * What happened in one simulation. Two runs with the same fingerprint ran the same threads at the same instants, and had
 * the same events. Only the last lines are kept.
 */
public final class Trace {
    private static final int KEPT_LINES = 120;
    private static final long MIXER = 0x9E3779B97F4A7C15L;

    private final LongSupplier nanos;
    private final Detail detail;
    private final PrintStream out;
    private final Deque<Line> lastLines = new ArrayDeque<>();
    private long fingerprint;

    /** How much is printed while the simulation runs. Each level includes those before it. */
    public enum Detail {
        NONE,
        EVENTS,
        CALLS,
        STEPS
    }

    private record Line(long nanos, Supplier<String> text) {
        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%11.6f %s", nanos / 1e9, text.get());
        }
    }

    Trace(LongSupplier nanos, Detail detail, PrintStream out) {
        this.nanos = nanos;
        this.detail = detail;
        this.out = out;
    }

    /** Something that must be the same in every run of the seed. */
    public void event(String text) {
        mix(text.hashCode());
        note(() -> text);
    }

    /** A line for the reader alone, such as one of a node's log. */
    public void note(Supplier<String> text) {
        Line line = new Line(nanos.getAsLong(), text);
        if (lastLines.size() == KEPT_LINES) {
            lastLines.removeFirst();
        }
        lastLines.addLast(line);
        if (shows(Detail.EVENTS)) {
            out.println(line);
        }
    }

    public boolean shows(Detail level) {
        return detail.compareTo(level) >= 0;
    }

    /** Prints a line that is too common to keep. */
    public void print(String text) {
        out.println(new Line(nanos.getAsLong(), () -> text));
    }

    public void mix(long value) {
        fingerprint = Long.rotateLeft((fingerprint ^ value) * MIXER, 29) + nanos.getAsLong();
    }

    public long fingerprint() {
        return fingerprint;
    }

    public String end() {
        return String.join("\n", lastLines.stream().map(Line::toString).toList());
    }
}
