package dev.larch.rollup;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to sum up.
 *
 * @param interval the length of a bucket of time
 * @param delay how long after its end a bucket is summed up, to let late documents in
 * @param every how often the job looks for finished buckets
 */
record RollupConfig(
        String source,
        String destination,
        String dateField,
        Duration interval,
        Duration delay,
        Duration every,
        List<String> groupBy,
        List<String> metrics) {

    private static final int PAGE_SIZE = 1000;

    static RollupConfig parse(JsonObject json) {
        JsonFields fields = json.fields("rollup");
        RollupConfig config = new RollupConfig(
                fields.requiredString("index_pattern"),
                fields.requiredString("rollup_index"),
                fields.requiredString("date_field"),
                Durations.parse(fields.requiredString("interval"), "interval"),
                Durations.parse(fields.string("delay", "0"), "delay"),
                Durations.parse(fields.string("every", "1m"), "every"),
                fields.strings("group_by"),
                fields.strings("metrics"));
        fields.finish();
        if (config.interval.toMillis() < 1 || config.every.toMillis() < 1) {
            throw LarchException.illegalArgument("[interval] and [every] must be at least 1ms");
        }
        return config;
    }

    /** The end of the last bucket that is ready. */
    long readyUntil(long nowMillis) {
        return Math.floorDiv(nowMillis - delay.toMillis(), interval.toMillis()) * interval.toMillis();
    }

    /** The search for one page of buckets between two instants. */
    JsonObject search(@Nullable Long from, long until, JsonObject afterKey) {
        List<JsonObject> sources = new ArrayList<>();
        JsonObject histogram = field(dateField).with("fixed_interval", interval.toMillis() + "ms");
        sources.add(JsonObject.of(dateField, JsonObject.of("date_histogram", histogram)));
        groupBy.forEach(name -> sources.add(
                JsonObject.of(name, JsonObject.of("terms", field(name).with("missing_bucket", true)))));
        JsonObject composite = JsonObject.builder()
                .put("size", PAGE_SIZE)
                .put("sources", sources)
                .putIfPresent("after", afterKey.isEmpty() ? null : afterKey)
                .build();
        JsonObject.Builder statistics = JsonObject.builder();
        metrics.forEach(name -> statistics.put(name, JsonObject.of("stats", field(name))));
        JsonObject range = JsonObject.builder()
                .putIfPresent("gte", from)
                .put("lt", until)
                .put("format", "epoch_millis")
                .build();
        return JsonObject.builder()
                .put("size", 0)
                .put("query", JsonObject.of("range", JsonObject.of(dateField, range)))
                .put(
                        "aggs",
                        JsonObject.of(
                                "rollup", JsonObject.of("composite", composite).with("aggs", statistics.build())))
                .build();
    }

    private static JsonObject field(String name) {
        return JsonObject.of("field", name);
    }
}
