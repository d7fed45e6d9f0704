package dev.larch.index.migration;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.source.SourceLeaves;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A document that the new mapping refuses.
 *
 * @param field the field at fault, where the error names one
 * @param values what the document has in that field
 */
public record Misfit(String type, String id, @Nullable String field, List<Json> values, String reason) {
    private static final int MAX_VALUES = 5;
    private static final int MAX_TEXT = 200;

    /** The source is the one that the new mapping was given, if it got that far. */
    public static Misfit of(String type, String id, BytesRef source, LarchException failure) {
        Matcher named = Pattern.compile("field ?=?[\\[\"]([^]\"]+)[]\"]|mapping for \\[([^]]+)]")
                .matcher(failure.reason());
        String field = !named.find() ? null : named.group(1) != null ? named.group(1) : named.group(2);
        Json document = JsonText.parseExact(source.bytes, source.offset, source.length);
        List<Json> values = field == null ? List.of() : SourceLeaves.at(document, field);
        if (field != null && values.isEmpty() && field.contains(".")) {
            values = SourceLeaves.at(document, field.substring(0, field.lastIndexOf('.')));
        }
        Throwable cause = failure.getCause();
        String reason =
                shorten(failure.reason()) + (cause == null ? "" : ": " + shorten(String.valueOf(cause.getMessage())));
        List<Json> shown = values.stream()
                .limit(MAX_VALUES)
                .map(value -> value instanceof JsonString text ? Json.of(shorten(text.value())) : value)
                .toList();
        return new Misfit(type, id, field, shown, reason);
    }

    private static String shorten(String text) {
        return text.length() <= MAX_TEXT ? text : text.substring(0, MAX_TEXT) + "...";
    }

    public JsonObject toJson() {
        return JsonObject.builder()
                .putIfPresent("type", type.equals(DocumentKey.DEFAULT_TYPE) ? null : type)
                .put("id", id)
                .putIfPresent("field", field)
                .putIfPresent("value", values.isEmpty() ? null : values.size() == 1 ? values.getFirst() : values)
                .put("reason", reason)
                .build();
    }
}
