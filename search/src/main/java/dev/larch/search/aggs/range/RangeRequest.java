package dev.larch.search.aggs.range;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.search.aggs.core.AggregationOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One range as the request gives it; its lower end is included and its upper end is not. */
public record RangeRequest(
        @Nullable String key, @Nullable Json from, @Nullable Json to) {
    static List<RangeRequest> parseAll(AggregationOptions options, Function<JsonFields, RangeRequest> parser) {
        List<RangeRequest> ranges = new ArrayList<>();
        for (Json range : options.fields().list("ranges")) {
            JsonFields fields = range.asObject("ranges").fields("range");
            ranges.add(parser.apply(fields));
            fields.finish();
        }
        if (ranges.isEmpty()) {
            throw LarchException.illegalArgument("No [ranges] specified for the [" + options.name() + "] aggregation");
        }
        return ranges;
    }

    static RangeRequest parse(JsonFields fields) {
        return new RangeRequest(fields.string("key"), fields.get("from"), fields.get("to"));
    }
}
