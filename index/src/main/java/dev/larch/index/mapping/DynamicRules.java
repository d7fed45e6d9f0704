package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.index.mapping.field.IndexContext;
import dev.larch.index.mapping.field.SourceValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a mapping type chooses the mapping of a new field. A null is an option that the mapping does not give. */
record DynamicRules(
        @Nullable List<DynamicTemplate> templates,
        @Nullable Map<String, DateFormatter> dateFormats,
        @Nullable Boolean dateDetection,
        @Nullable Boolean numericDetection) {
    static final DynamicRules DEFAULT = new DynamicRules(null, null, null, null);

    private static final int KEYWORD_LIMIT = 256;
    private static final int MIN_DATE_LENGTH = 2;

    static DynamicRules read(JsonFields json, IndexContext index) {
        Json templates = json.get("dynamic_templates");
        Json formats = json.has("date_formats") ? json.get("date_formats") : json.get("dynamic_date_formats");
        return new DynamicRules(
                templates == null ? null : DynamicTemplate.readAll(templates),
                formats == null ? null : readFormats(formats, index),
                json.bool("date_detection"),
                json.bool("numeric_detection"));
    }

    private static Map<String, DateFormatter> readFormats(Json json, IndexContext index) {
        List<String> patterns = json.asStrings("dynamic_date_formats");
        for (String pattern : patterns) {
            if (pattern.startsWith("epoch_")) {
                throw ErrorCode.MAPPER_PARSING.error("Epoch [" + pattern + "] is not supported as dynamic date format");
            }
        }
        Map<String, DateFormatter> formats = new LinkedHashMap<>();
        patterns.stream()
                .filter(pattern -> !pattern.equals("none"))
                .forEach(pattern -> formats.put(pattern, index.dateFormatter(pattern)));
        return formats;
    }

    DynamicRules updatedWith(DynamicRules update) {
        return new DynamicRules(
                update.templates == null ? templates : update.templates,
                update.dateFormats == null ? dateFormats : update.dateFormats,
                update.dateDetection == null ? dateDetection : update.dateDetection,
                update.numericDetection == null ? numericDetection : update.numericDetection);
    }

    void writeTo(JsonObject.Builder json) {
        if (dateFormats != null) {
            json.put("dynamic_date_formats", dateFormats.keySet());
        }
        if (templates != null) {
            json.put(
                    "dynamic_templates",
                    templates.stream().map(DynamicTemplate::toJson).toList());
        }
        json.putIfPresent("date_detection", dateDetection).putIfPresent("numeric_detection", numericDetection);
    }

    JsonObject forObject(String path, String name) {
        return choose(path, name, "object", "object", JsonObject.EMPTY);
    }

    /** The mapping for a new field whose first value is the given scalar. */
    JsonObject forValue(String path, String name, SourceValue value, boolean legacy) {
        return switch (value.token()) {
            case VALUE_NUMBER_INT -> choose(path, name, "long", "long", JsonObject.EMPTY);
            case VALUE_NUMBER_FLOAT -> forFraction(path, name, legacy);
            case VALUE_TRUE, VALUE_FALSE -> choose(path, name, "boolean", "boolean", JsonObject.EMPTY);
            default -> forText(path, name, value.text(), legacy);
        };
    }

    private JsonObject forFraction(String path, String name, boolean legacy) {
        return choose(path, name, "double", legacy ? "double" : "float", JsonObject.EMPTY);
    }

    private JsonObject forText(String path, String name, String text, boolean legacy) {
        boolean number = looksNumeric(text);
        if (number && Boolean.TRUE.equals(numericDetection)) {
            return Scalars.parseNumber(text, name) instanceof Long
                    ? choose(path, name, "long", "long", JsonObject.EMPTY)
                    : forFraction(path, name, legacy);
        }
        if (!number && !Boolean.FALSE.equals(dateDetection) && text.length() >= MIN_DATE_LENGTH) {
            for (Map.Entry<String, DateFormatter> format :
                    (dateFormats == null ? DefaultFormats.ALL : dateFormats).entrySet()) {
                if (format.getValue().tryParse(text) != null) {
                    return forDate(path, name, format.getKey());
                }
            }
        }
        if (legacy) {
            return choose(path, name, "string", "string", JsonObject.EMPTY);
        }
        JsonObject keyword = JsonObject.builder()
                .put("type", "keyword")
                .put("ignore_above", KEYWORD_LIMIT)
                .build();
        return choose(path, name, "string", "text", JsonObject.of("fields", JsonObject.of("keyword", keyword)));
    }

    private JsonObject forDate(String path, String name, String format) {
        JsonObject mapping = choose(path, name, "date", "date", JsonObject.EMPTY);
        boolean date = mapping.get("type") instanceof JsonString(String type)
                && (type.equals("date") || type.equals("date_nanos"));
        return date && !mapping.has("format") ? mapping.with("format", format) : mapping;
    }

    private static boolean looksNumeric(String text) {
        if (text.isEmpty() || !Character.isDigit(text.charAt(text.length() - 1))) {
            return false;
        }
        try {
            return Double.isFinite(Double.parseDouble(text));
        } catch (NumberFormatException _) {
            return false;
        }
    }

    private JsonObject choose(String path, String name, String kind, String type, JsonObject options) {
        DynamicTemplate template = find(path, name, kind);
        return template == null ? options.with("type", type) : template.mappingFor(name, type);
    }

    @Nullable
    DynamicTemplate find(String path, String name, String kind) {
        if (templates == null) {
            return null;
        }
        return templates.stream()
                .filter(template -> template.matches(path, name, kind))
                .findFirst()
                .orElse(null);
    }

    private static final class DefaultFormats {
        private static final String SLASHES = "yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis";

        /** No text matches both, so their order does not matter. */
        static final Map<String, DateFormatter> ALL =
                Map.of(DateFormatter.DEFAULT_PATTERN, DateFormatter.DEFAULT, SLASHES, DateFormatter.of(SLASHES));
    }
}
