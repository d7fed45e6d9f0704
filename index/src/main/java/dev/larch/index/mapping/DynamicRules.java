package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.index.mapping.field.SourceValue;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a mapping type chooses the mapping of a new field. A null is an option that the mapping does not give. */
record DynamicRules(
        @Nullable List<DynamicTemplate> templates,
        @Nullable List<DateFormatter> dateFormats,
        @Nullable Boolean dateDetection,
        @Nullable Boolean numericDetection) {
    static final DynamicRules DEFAULT = new DynamicRules(null, null, null, null);

    private static final int KEYWORD_LIMIT = 256;
    private static final int MIN_DATE_LENGTH = 2;

    static DynamicRules read(JsonFields json) {
        Json templates = json.get("dynamic_templates");
        Json formats = json.has("date_formats") ? json.get("date_formats") : json.get("dynamic_date_formats");
        return new DynamicRules(
                templates == null ? null : DynamicTemplate.readAll(templates),
                formats == null ? null : readFormats(formats),
                json.bool("date_detection"),
                json.bool("numeric_detection"));
    }

    private static List<DateFormatter> readFormats(Json json) {
        List<String> patterns = json.asStrings("dynamic_date_formats");
        for (String pattern : patterns) {
            if (pattern.startsWith("epoch_")) {
                throw ErrorCode.MAPPER_PARSING.error("Epoch [" + pattern + "] is not supported as dynamic date format");
            }
        }
        return patterns.equals(List.of("none"))
                ? List.of()
                : patterns.stream().map(DateFormatter::of).toList();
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
            json.put(
                    "dynamic_date_formats",
                    dateFormats.stream().map(DateFormatter::pattern).toList());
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
    JsonObject forValue(String path, String name, SourceValue value, boolean plainStrings) {
        return switch (value.token()) {
            case VALUE_NUMBER_INT -> choose(path, name, "long", "long", JsonObject.EMPTY);
            case VALUE_NUMBER_FLOAT -> forFraction(path, name, plainStrings);
            case VALUE_TRUE, VALUE_FALSE -> choose(path, name, "boolean", "boolean", JsonObject.EMPTY);
            default -> forText(path, name, value.text(), plainStrings);
        };
    }

    private JsonObject forFraction(String path, String name, boolean asInVersion2) {
        DynamicTemplate template = find(path, name, "double");
        return template == null
                ? JsonObject.of("type", asInVersion2 ? "double" : "float")
                : template.mappingFor(name, "double");
    }

    private JsonObject forText(String path, String name, String text, boolean plainStrings) {
        boolean number = looksNumeric(text);
        if (number && Boolean.TRUE.equals(numericDetection)) {
            return Scalars.parseNumber(text, name) instanceof Long
                    ? choose(path, name, "long", "long", JsonObject.EMPTY)
                    : forFraction(path, name, plainStrings);
        }
        if (!number && !Boolean.FALSE.equals(dateDetection) && text.length() >= MIN_DATE_LENGTH) {
            for (DateFormatter format : dateFormats == null ? DefaultFormats.ALL : dateFormats) {
                if (format.tryParse(text) != null) {
                    return forDate(path, name, format);
                }
            }
        }
        JsonObject keyword = JsonObject.builder()
                .put("type", "keyword")
                .put("ignore_above", KEYWORD_LIMIT)
                .build();
        return choose(
                path,
                name,
                "string",
                "text",
                plainStrings ? JsonObject.EMPTY : JsonObject.of("fields", JsonObject.of("keyword", keyword)));
    }

    private JsonObject forDate(String path, String name, DateFormatter format) {
        JsonObject mapping = choose(path, name, "date", "date", JsonObject.EMPTY);
        boolean date = mapping.get("type") instanceof JsonString(String type)
                && (type.equals("date") || type.equals("date_nanos"));
        return date && !mapping.has("format") ? mapping.with("format", format.pattern()) : mapping;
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
        static final List<DateFormatter> ALL =
                List.of(DateFormatter.DEFAULT, DateFormatter.of("yyyy/MM/dd HH:mm:ss||yyyy/MM/dd||epoch_millis"));
    }
}
