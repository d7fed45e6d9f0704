package dev.larch.search.hits;

import dev.larch.common.json.JsonWritable;
import dev.larch.common.json.JsonWriter;
import dev.larch.search.sort.Rank;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fetched documents in their order.
 *
 * @param total null if matches were not counted
 * @param maxScore NaN if no score was computed
 */
public record Hits(@Nullable Total total, float maxScore, List<Hit> hits) implements JsonWritable {
    public static final Hits EMPTY = new Hits(Total.ZERO, Float.NaN, List.of());

    /** Keeps the best {@code from + size} hits, so the result can be merged again. Earlier parts win ties. */
    public static Hits merge(HitsRequest request, List<Hits> parts) {
        Total total = Total.ZERO;
        float maxScore = Float.NaN;
        List<Hit> all = new ArrayList<>();
        for (Hits part : parts) {
            total = part.total == null ? total : total.plus(part.total);
            maxScore = higherScore(maxScore, part.maxScore);
            all.addAll(part.hits);
        }
        all.sort(Comparator.comparing(Hit::rank, Rank.order(request.sort())));
        return new Hits(total, maxScore, List.copyOf(all.subList(0, Math.min(request.window(), all.size()))));
    }

    /** The higher of two scores, where NaN stands for none. */
    public static float higherScore(float first, float second) {
        return Float.isNaN(first) || second > first ? second : first;
    }

    /** Drops the hits before {@code from}. */
    public Hits page(HitsRequest request) {
        return new Hits(total, maxScore, List.copyOf(request.page(hits)));
    }

    @Override
    public void writeTo(JsonWriter out) {
        writeTo(out, false);
    }

    /** Writes the value of {@code hits}; the total is an object unless {@code totalAsNumber}. */
    public void writeTo(JsonWriter out, boolean totalAsNumber) {
        out.beginObject();
        if (totalAsNumber) {
            out.field("total", total == null ? -1 : total.value());
        } else if (total != null) {
            out.beginObject("total")
                    .field("value", total.value())
                    .field("relation", total.exact() ? "eq" : "gte")
                    .endObject();
        }
        Hit.writeScore(out, "max_score", maxScore);
        out.beginArray("hits");
        for (Hit hit : hits) {
            hit.writeMembers(out.beginObject(), totalAsNumber);
            out.endObject();
        }
        out.endArray().endObject();
    }
}
