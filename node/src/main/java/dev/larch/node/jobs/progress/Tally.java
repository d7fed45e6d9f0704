package dev.larch.node.jobs.progress;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import java.util.Arrays;

/** The counters of a job or of one of its slices. Immutable. */
public final class Tally {
    public static final Tally ZERO = new Tally(new long[Counter.values().length]);

    private final long[] counts;

    private Tally(long[] counts) {
        this.counts = counts;
    }

    static Tally fromJson(JsonObject json) {
        JsonFields fields = json.fields("tally");
        return new Tally(Arrays.stream(Counter.values())
                .mapToLong(counter -> fields.longValue(Scalars.nameOf(counter), 0))
                .toArray());
    }

    JsonObject toJson() {
        JsonObject.Builder json = JsonObject.builder();
        for (Counter counter : Counter.values()) {
            json.put(Scalars.nameOf(counter), get(counter));
        }
        return json.build();
    }

    public long get(Counter counter) {
        return counts[counter.ordinal()];
    }

    /** The documents that count towards {@code max_docs}. */
    public long written() {
        return get(Counter.CREATED) + get(Counter.UPDATED) + get(Counter.DELETED);
    }

    public Tally plus(Counter counter, long amount) {
        return with(counter, get(counter) + amount);
    }

    public Tally with(Counter counter, long value) {
        long[] changed = counts.clone();
        changed[counter.ordinal()] = value;
        return new Tally(changed);
    }

    public Tally plus(Tally other) {
        long[] sums = new long[counts.length];
        Arrays.setAll(sums, index -> counts[index] + other.counts[index]);
        return new Tally(sums);
    }
}
