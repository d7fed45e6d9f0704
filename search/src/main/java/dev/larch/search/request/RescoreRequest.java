package dev.larch.search.request;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A second, usually dearer, query that scores the best {@code window} matches of each shard again. */
public record RescoreRequest(int window, QuerySpec query, float queryWeight, float rescoreWeight, Blend blend) {
    /** How the two weighted scores become one. */
    public enum Blend {
        TOTAL("sum"),
        MULTIPLY("product"),
        AVG("avg"),
        MAX("max"),
        MIN("min");

        private final String noun;

        Blend(String noun) {
            this.noun = noun;
        }

        public String noun() {
            return noun;
        }

        public float apply(float first, float second) {
            return switch (this) {
                case TOTAL -> first + second;
                case MULTIPLY -> first * second;
                case AVG -> (first + second) / 2;
                case MAX -> Math.max(first, second);
                case MIN -> Math.min(first, second);
            };
        }
    }

    static List<RescoreRequest> parseAll(List<Json> rescores, @Nullable DocumentLookup lookup) {
        return rescores.isEmpty()
                ? List.of()
                : rescores.stream().map(rescore -> parse(rescore, lookup)).toList();
    }

    private static RescoreRequest parse(Json json, @Nullable DocumentLookup lookup) {
        JsonFields outer = json.asObject("rescore").fields("rescore");
        JsonFields fields = outer.required("query").asObject("query").fields("query");
        RescoreRequest request = new RescoreRequest(
                outer.integer("window_size", 10),
                QueryParsers.parse(fields.required("rescore_query"), lookup),
                fields.floatValue("query_weight", 1),
                fields.floatValue("rescore_query_weight", 1),
                switch (fields.string("score_mode", "total")) {
                    case "sum" -> Blend.TOTAL;
                    case "product" -> Blend.MULTIPLY;
                    default -> fields.choice("score_mode", Blend.TOTAL);
                });
        fields.finish();
        outer.finish();
        if (request.window < 0) {
            throw LarchException.illegalArgument("[window_size] cannot be negative, found [" + request.window + "]");
        }
        return request;
    }
}
