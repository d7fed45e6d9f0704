package dev.larch.search.aggs;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.core.AggregationLevel;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.rewrite.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one level of the {@code aggs} of a request, and through it those inside. */
final class AggregationParser {
    private final List<AggregationRequest> aggregations = new ArrayList<>();
    private final List<PipelineRequest> pipelines = new ArrayList<>();

    private final @Nullable DocumentLookup lookup;

    private AggregationParser(@Nullable DocumentLookup lookup) {
        this.lookup = lookup;
    }

    static AggregationLevel parse(JsonObject level, @Nullable DocumentLookup lookup) {
        AggregationParser parser = new AggregationParser(lookup);
        level.forEach(parser::add);
        return new AggregationLevel(parser.aggregations, PipelineRules.inOrder(parser.aggregations, parser.pipelines));
    }

    private void add(String name, Json definition) {
        if (name.isEmpty() || name.chars().anyMatch(character -> "[]>".indexOf(character) >= 0)) {
            throw LarchException.parsing("Invalid aggregation name [" + name
                    + "]. Aggregation names can contain any character except '[', ']', and '>'");
        }
        JsonFields fields = definition.asObject(name).fields(name);
        JsonObject meta = fields.object("meta");
        JsonObject inner = inner(fields);
        JsonObject typed = fields.rest();
        String type = onlyType(name, typed);
        AggregationOptions options =
                new AggregationOptions(name, typed.object(type).fields(type), lookup);
        AggregationSpec spec = read(options, AggregationTypes::parseAggregation);
        assert spec == null || AggregationTypes.valueTypes().containsKey(type) : type + " is not in the table";
        if (spec == null) {
            pipelines.add(new PipelineRequest(name, type, meta, read(options, AggregationTypes::parsePipeline)));
        } else {
            aggregations.add(new AggregationRequest(
                    name, type, meta, spec, inner.isEmpty() ? AggregationLevel.EMPTY : parse(inner, lookup)));
        }
        assert Places.knowsAggregation(type) : "Places must list [" + type + "]";
        options.fields().finish();
        if (!inner.isEmpty() && (spec == null || !spec.shape().takesSubAggregations())) {
            throw ErrorCode.AGGREGATION_INITIALIZATION
                    .error("Aggregator [" + name + "] of type [" + type + "] cannot accept sub-aggregations")
                    .withStatus(400);
        }
    }

    private static JsonObject inner(JsonFields fields) {
        if (fields.has("aggs") && fields.has("aggregations")) {
            throw LarchException.parsing("Found two sub aggregation definitions under [" + fields.owner() + "]");
        }
        return fields.objectOrEmpty(fields.has("aggs") ? "aggs" : "aggregations");
    }

    private static String onlyType(String name, JsonObject typed) {
        List<String> types = List.copyOf(typed.keys());
        if (types.isEmpty()) {
            throw LarchException.parsing("Missing definition for aggregation [" + name + "]");
        }
        if (types.size() > 1) {
            throw LarchException.parsing("Found two aggregation type definitions in [" + name + "]: [" + types.get(0)
                    + "] and [" + types.get(1) + "]");
        }
        return types.getFirst();
    }

    private static <T extends @Nullable Object> T read(
            AggregationOptions options, Function<AggregationOptions, T> parser) {
        try {
            return parser.apply(options);
        } catch (LarchException failure) {
            throw failure.is(ErrorCode.NUMBER_FORMAT)
                    ? ErrorCode.X_CONTENT_PARSE.error(
                            "[" + options.type() + "] failed to parse: " + failure.reason(), failure)
                    : failure;
        }
    }
}
