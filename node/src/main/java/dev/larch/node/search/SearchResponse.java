package dev.larch.node.search;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.search.aggs.AggregationResults;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Hits;
import dev.larch.search.suggest.Suggestions;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The answer to a search, or one page of a scroll. */
public record SearchResponse(
        long tookMillis,
        boolean timedOut,
        @Nullable Boolean terminatedEarly,
        int reducePhases,
        SearchedShards shards,
        @Nullable String scrollId,
        Hits hits,
        @Nullable AggregationResults aggregations,
        @Nullable Suggestions suggestions,
        List<JsonObject> profiles,
        long expired) {
    /** The key under which the last pages of a scroll count the documents that expired before it came to them. */
    public static final String EXPIRED = "expired";

    private static final int BYTES_PER_HIT = 160;

    /** A {@code took}. It is rounded up, because some clients read zero as absent. */
    public static long toTook(long nanos) {
        return Math.ceilDiv(nanos, TimeUnit.MILLISECONDS.toNanos(1));
    }

    /** Writes into the object that is open. With {@code typedKeys}, each aggregation's name starts with its type. */
    public void writeMembers(JsonWriter out, boolean totalAsNumber, boolean typedKeys) {
        if (scrollId != null) {
            out.field("_scroll_id", scrollId);
        }
        out.field("took", tookMillis).field("timed_out", timedOut);
        if (terminatedEarly != null) {
            out.field("terminated_early", terminatedEarly.booleanValue());
        }
        if (reducePhases > 1) {
            out.field("num_reduce_phases", reducePhases);
        }
        if (expired > 0) {
            out.field(EXPIRED, expired);
        }
        shards.writeTo(out.name("_shards"));
        hits.writeTo(out.name("hits"), totalAsNumber);
        if (aggregations != null) {
            aggregations.writeTo(out.name("aggregations"), typedKeys);
        }
        if (suggestions != null) {
            suggestions.writeTo(out.name("suggest"), typedKeys);
        }
        if (!profiles.isEmpty()) {
            out.beginObject("profile").field("shards", profiles).endObject();
        }
    }

    /** About how many bytes it takes to write. */
    public int sizeHint() {
        long bytes = aggregations == null ? 256 : 8192;
        for (Hit hit : hits.hits()) {
            bytes += BYTES_PER_HIT * (1L + hit.details().size()) + (hit.source() == null ? 0 : hit.source().length);
        }
        return (int) Math.min(bytes, 1 << 26);
    }
}
