package dev.larch.search.aggs.core;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.DocumentLookup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the options of an aggregation, with the errors that Elasticsearch gives for values out of range. */
public record AggregationOptions(
        String name, JsonFields fields, @Nullable DocumentLookup lookup) {
    public String type() {
        return fields.owner();
    }

    /** Reads an object among the options in the same way. */
    public AggregationOptions within(JsonFields inner) {
        return new AggregationOptions(name, inner, lookup);
    }

    public int positive(String key, int fallback) {
        int value = fields.integer(key, fallback);
        require(value > 0, key, "[" + key + "] must be greater than 0. Found [" + value + "] in [" + name + "]");
        return value;
    }

    public long notNegative(String key, long fallback) {
        long value = fields.longValue(key, fallback);
        require(value >= 0, key, negative(key, value));
        return value;
    }

    public double notNegative(String key, double fallback) {
        double value = fields.doubleValue(key, fallback);
        require(value >= 0, key, negative(key, value));
        return value;
    }

    /** The message for a value that should not be negative. */
    public String negative(String label, Number value) {
        return "[" + label + "] must be greater than or equal to 0. Found [" + value + "] in [" + name + "]";
    }

    /** The shard size, or -1 if the request leaves it to the aggregation. */
    public int shardSize() {
        return fields.get("shard_size") == null ? -1 : positive("shard_size", 1);
    }

    public @Nullable ScriptSource script(String key) {
        Json script = fields.get(key);
        return script == null ? null : ScriptSource.parse(script);
    }

    public ScriptSource requiredScript(String key) {
        return ScriptSource.parse(fields.required(key));
    }

    /** Reads a sorted list of numbers without repeats; an explicit null or an empty list is refused. */
    public List<Double> sortedNumbers(String key, List<Double> fallback) {
        Json given = fields.raw(key);
        if (given == null) {
            return fallback;
        }
        require(!given.isNull() && !given.asList().isEmpty(), key, "[" + key + "] must not be empty: [" + name + "]");
        return given.asList().stream()
                .map(number -> number.asDouble(key))
                .distinct()
                .sorted()
                .toList();
    }

    /** The {@code percents} of a percentile aggregation. */
    public List<Double> percents() {
        List<Double> percents = sortedNumbers("percents", List.of(1.0, 5.0, 25.0, 50.0, 75.0, 95.0, 99.0));
        for (double percent : percents) {
            require(
                    percent >= 0 && percent <= 100,
                    "percents",
                    "percent must be in [0,100], got [" + percent + "]: [" + name + "]");
        }
        return percents;
    }

    public void require(boolean valid, String key, String problem) {
        if (!valid) {
            throw invalid(key, problem);
        }
    }

    public LarchException invalid(String key, String problem) {
        return ErrorCode.X_CONTENT_PARSE.error(
                "[" + type() + "] failed to parse field [" + key + "]", LarchException.illegalArgument(problem));
    }
}
