package dev.larch.search.aggs.core;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Where one aggregation spent its time on one shard.
 *
 * @param type the class that did the work
 * @param breakdown nanoseconds for each phase, and with the suffix {@code _count} how often it ran
 */
public record AggregationProfile(
        String type,
        String name,
        long nanos,
        Map<String, Long> breakdown,
        JsonObject debug,
        List<AggregationProfile> children)
        implements JsonWritable {
    @Override
    public void writeTo(JsonWriter out) {
        out.beginObject().field("type", type).field("description", name);
        if (out.human()) {
            out.field("time", Durations.format(Duration.ofNanos(nanos)));
        }
        out.field("time_in_nanos", nanos).field("breakdown", breakdown);
        if (!debug.isEmpty()) {
            out.field("debug", debug);
        }
        if (!children.isEmpty()) {
            out.beginArray("children");
            children.forEach(out::value);
            out.endArray();
        }
        out.endObject();
    }
}
