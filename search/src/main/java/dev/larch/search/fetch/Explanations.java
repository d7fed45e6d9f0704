package dev.larch.search.fetch;

import dev.larch.common.json.JsonObject;
import java.util.Arrays;
import org.apache.lucene.search.Explanation;

/** Prints Lucene's explanations of scores. */
public final class Explanations {
    private Explanations() {}

    public static JsonObject toJson(Explanation explanation) {
        return JsonObject.builder()
                .put("value", explanation.getValue())
                .put("description", explanation.getDescription())
                .put(
                        "details",
                        Arrays.stream(explanation.getDetails())
                                .map(Explanations::toJson)
                                .toList())
                .build();
    }
}
