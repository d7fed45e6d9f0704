package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request to show what analysis makes of some texts.
 *
 * @param tokenizer like each filter, a name or a definition
 * @param attributes the token attributes to explain; all of them if empty
 */
public record AnalyzeRequest(
        List<String> texts,
        @Nullable String analyzer,
        @Nullable String normalizer,
        @Nullable String field,
        @Nullable Json tokenizer,
        List<Json> charFilters,
        List<Json> filters,
        boolean explain,
        List<String> attributes) {

    public static AnalyzeRequest parse(JsonObject body, boolean hasIndex) {
        JsonFields fields = body.fields("analyze_request");
        AnalyzeRequest request = new AnalyzeRequest(
                fields.strings("text"),
                fields.string("analyzer"),
                fields.string("normalizer"),
                fields.string("field"),
                fields.get("tokenizer"),
                fields.list("char_filter"),
                fields.list("filter"),
                fields.bool("explain", false),
                fields.strings("attributes"));
        fields.finish();
        request.validate(hasIndex);
        return request;
    }

    boolean hasParts() {
        return tokenizer != null || !charFilters.isEmpty() || !filters.isEmpty();
    }

    private void validate(boolean hasIndex) {
        List<String> problems = new ArrayList<>();
        if (texts.isEmpty()) {
            problems.add("text is missing");
        }
        if (normalizer != null && !hasIndex) {
            problems.add("index is required if normalizer is specified");
        }
        if (normalizer != null && (tokenizer != null || analyzer != null)) {
            problems.add("tokenizer/analyze should be null if normalizer is specified");
        }
        if (analyzer != null && hasParts()) {
            problems.add("cannot define extra components on a named analyzer");
        }
        if (normalizer != null && hasParts()) {
            problems.add("cannot define extra components on a named normalizer");
        }
        if (field != null && hasParts()) {
            problems.add("cannot define extra components on a field-specific analyzer");
        }
        if (!problems.isEmpty()) {
            throw LarchException.validation(problems.toArray(String[]::new));
        }
        if (field != null && !hasIndex && analyzer == null) {
            throw LarchException.illegalArgument("analysis based on a specific field requires an index");
        }
    }
}
