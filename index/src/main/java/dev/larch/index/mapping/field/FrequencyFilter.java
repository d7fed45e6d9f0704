package dev.larch.index.mapping.field;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.value.FielddataCache;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Loads as fielddata only the terms that are in enough documents of a segment, and not in too many. A bound above one
 * is a count, and any other a share of the documents that have the field.
 */
public record FrequencyFilter(double min, double max, int minSegmentSize) implements FielddataCache.TermView {
    /** The option as it is when it leaves no term out. */
    public static final JsonObject KEEPS_ALL = normalize(JsonObject.EMPTY);

    static FrequencyFilter of(JsonObject json) {
        JsonFields fields = json.fields("fielddata_frequency_filter");
        FrequencyFilter filter = new FrequencyFilter(
                fields.doubleValue("min", 0),
                fields.doubleValue("max", Integer.MAX_VALUE),
                fields.integer("min_segment_size", 0));
        fields.finish();
        return filter;
    }

    static JsonObject normalize(Json json) {
        FrequencyFilter filter = of(json.asObject("fielddata_frequency_filter"));
        return JsonObject.builder()
                .put("min", filter.min)
                .put("max", filter.max)
                .put("min_segment_size", filter.minSegmentSize)
                .build();
    }

    @Override
    public @Nullable BytesRef valueOf(BytesRef term, int documentsWithTerm, int documentsWithField) {
        boolean kept = documentsWithField < minSegmentSize
                || (documentsWithTerm >= count(min, documentsWithField)
                        && documentsWithTerm <= count(max, documentsWithField));
        return kept ? term : null;
    }

    private static int count(double bound, int documents) {
        return (int) (bound > 1 ? bound : bound * documents);
    }
}
