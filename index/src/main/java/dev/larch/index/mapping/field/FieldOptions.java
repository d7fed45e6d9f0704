package dev.larch.index.mapping.field;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.settings.Setting;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.option.OptionValues;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The options that several field types share. */
public final class FieldOptions {
    public static final Option<Boolean> INDEX = Option.bool("index", true);
    public static final Option<Boolean> STORE = Option.bool("store", false);
    public static final Option<Boolean> DOC_VALUES = Option.bool("doc_values", true);
    public static final Option<Float> BOOST =
            Option.of("boost", 1f, json -> json.asFloat("boost")).updatable();
    public static final Option<Json> NULL_VALUE = Option.json("null_value");
    public static final Option<Boolean> COERCE =
            Option.bool("coerce", true).updatable().printedWhenGiven();
    public static final Option<Boolean> IGNORE_MALFORMED =
            Option.bool("ignore_malformed", false).updatable().printedWhenGiven();
    public static final Option<Boolean> EAGER_GLOBAL_ORDINALS =
            Option.bool("eager_global_ordinals", false).updatable();
    public static final Option<String> SIMILARITY = Option.text("similarity", null);
    public static final Option<JsonObject> META =
            Option.of("meta", JsonObject.EMPTY, FieldOptions::readMeta).updatable();
    public static final Option<Boolean> INCLUDE_IN_ALL = Option.of(
                    "include_in_all", null, json -> Option.readBoolean("include_in_all", json))
            .updatable();

    public static final Setting<Boolean> COERCE_BY_DEFAULT = Setting.bool("index.mapping.coerce", true)
            .describe("Whether numeric fields convert strings and drop fractions, unless they say otherwise.");
    public static final Setting<Boolean> IGNORE_MALFORMED_BY_DEFAULT = Setting.bool(
                    "index.mapping.ignore_malformed", false)
            .describe("Whether fields skip a value of the wrong kind, unless they say otherwise.");

    private static final int MAX_META_ENTRIES = 5;
    private static final int MAX_META_KEY = 20;
    private static final int MAX_META_VALUE = 50;

    private FieldOptions() {}

    /** The options of an ordinary single-value type, and then the given ones. */
    static List<Option<?>> basicAnd(Option<?>... more) {
        return join(List.of(BOOST, INDEX, STORE, DOC_VALUES, META), more);
    }

    static List<Option<?>> join(List<Option<?>> options, Option<?>... more) {
        return Stream.concat(options.stream(), Stream.of(more)).toList();
    }

    /** The option {@code null_value} of one type, kept in that type's own form so that equal values compare equal. */
    static Option<Json> nullValue(Function<Json, Object> reader) {
        return Option.of(NULL_VALUE.name(), null, json -> Json.of(reader.apply(json)));
    }

    static boolean coerces(FieldDefinition field) {
        return field.options().isGiven(COERCE)
                ? field.options().get(COERCE)
                : COERCE_BY_DEFAULT.get(field.index().settings());
    }

    static boolean ignoresMalformed(FieldDefinition field) {
        OptionValues options = field.options();
        if (options.isGiven(IGNORE_MALFORMED)) {
            return options.get(IGNORE_MALFORMED);
        }
        return options.declares(IGNORE_MALFORMED)
                && IGNORE_MALFORMED_BY_DEFAULT.get(field.index().settings());
    }

    private static JsonObject readMeta(Json json) {
        if (!(json instanceof JsonObject meta)) {
            throw ErrorCode.MAPPER_PARSING.error("[meta] must be an object, but got [" + json + "]");
        }
        if (meta.size() > MAX_META_ENTRIES) {
            throw ErrorCode.MAPPER_PARSING.error("[meta] can't have more than 5 entries, but got " + meta.size());
        }
        meta.forEach((key, value) -> {
            if (key.codePointCount(0, key.length()) > MAX_META_KEY) {
                throw ErrorCode.MAPPER_PARSING.error(
                        "[meta] keys can't be longer than 20 chars, but got [" + key + "]");
            }
            if (!(value instanceof JsonString(String text))) {
                throw ErrorCode.MAPPER_PARSING.error("[meta] values can only be strings, but got [" + value + "]");
            }
            if (text.codePointCount(0, text.length()) > MAX_META_VALUE) {
                throw ErrorCode.MAPPER_PARSING.error(
                        "[meta] values can't be longer than 50 chars, but got [" + text + "]");
            }
        });
        return new JsonObject(new TreeMap<>(meta.members()));
    }
}
