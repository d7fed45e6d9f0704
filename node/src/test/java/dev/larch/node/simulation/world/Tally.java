package dev.larch.node.simulation.world;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** How often each thing has happened. */
public final class Tally {
    private final long[] counts = new long[Happening.values().length];

    public void count(Happening what) {
        count(what, 1);
    }

    public void count(Happening what, long times) {
        counts[what.ordinal()] += times;
    }

    public void add(Tally other) {
        Arrays.setAll(counts, index -> counts[index] + other.counts[index]);
    }

    public List<Happening> missing() {
        return Arrays.stream(Happening.values())
                .filter(what -> counts[what.ordinal()] == 0)
                .toList();
    }

    @Override
    public String toString() {
        return Arrays.stream(Happening.values())
                .map(what -> what.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " " + counts[what.ordinal()])
                .collect(Collectors.joining(", "));
    }
}
