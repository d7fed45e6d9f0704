package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.index.mapping.field.AllFieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.mapping.legacy.LegacyFields;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.option.OptionValues;
import java.util.List;
import java.util.stream.Stream;

/** The parts of a mapping that configure a metadata field, each with its options. */
enum MetaSection {
    ALL(MetaFields.ALL),
    PARENT(MetaFields.PARENT),
    ROUTING(MetaFields.ROUTING),
    SOURCE(MetaFields.SOURCE),
    FIELD_NAMES(MetaFields.FIELD_NAMES),
    SIZE(MetaFields.SIZE),
    TIMESTAMP(MetaFields.TIMESTAMP),
    TTL(MetaFields.EXPIRY);

    static final String TIMESTAMP_PATTERN = "epoch_millis||strict_date_optional_time";
    static final Option<Boolean> ENABLED = Option.bool("enabled", true);
    static final Option<List<String>> INCLUDES = Option.of("includes", List.of(), json -> json.asStrings("includes"));
    static final Option<List<String>> EXCLUDES = Option.of("excludes", List.of(), json -> json.asStrings("excludes"));
    static final Option<Boolean> REQUIRED = Option.bool("required", false);
    static final Option<String> PATH = Option.text("path", null);
    static final Option<Boolean> SWITCH =
            Option.bool("enabled", false).updatable().printedWhenGiven();
    static final Option<Boolean> NAMES_ENABLED =
            Option.bool("enabled", true).updatable().printedWhenGiven();
    static final Option<Boolean> ALL_ENABLED = Option.bool("enabled", true).alwaysPrinted();
    static final Option<Boolean> TTL_ENABLED = Option.bool("enabled", false)
            .updatableIf((_, to) -> Boolean.TRUE.equals(to))
            .printedWhenGiven();
    static final Option<Long> TTL_DEFAULT =
            Option.of("default", -1L, MetaSection::readMillis).updatable();
    static final Option<String> TIMESTAMP_FORMAT = Option.text("format", TIMESTAMP_PATTERN);
    static final Option<String> TIMESTAMP_DEFAULT = Option.text("default", "now");
    static final Option<Boolean> IGNORE_MISSING =
            Option.bool("ignore_missing", true).printedWhenGiven();
    static final Option<String> PARENT_TYPE = Option.text("type", null);

    private final String key;

    MetaSection(String key) {
        this.key = key;
    }

    String key() {
        return key;
    }

    List<Option<?>> options() {
        return switch (this) {
            case SOURCE -> List.of(ENABLED, INCLUDES, EXCLUDES);
            case ROUTING -> List.of(REQUIRED, PATH);
            case FIELD_NAMES -> List.of(NAMES_ENABLED);
            case SIZE -> List.of(SWITCH);
            case ALL ->
                Stream.concat(Stream.<Option<?>>of(ALL_ENABLED), AllFieldType.OPTIONS.stream())
                        .toList();
            case TTL -> List.of(TTL_ENABLED, TTL_DEFAULT);
            case TIMESTAMP -> List.of(SWITCH, TIMESTAMP_FORMAT, TIMESTAMP_DEFAULT, IGNORE_MISSING, PATH);
            case PARENT -> List.of(PARENT_TYPE);
        };
    }

    OptionValues read(Json given) {
        JsonFields json =
                LegacyFields.modernizeSection(key, given.asObject(key)).fields(key);
        OptionValues options = OptionValues.read(options(), json);
        json.finish(unknown ->
                ErrorCode.MAPPER_PARSING.error("unknown parameter [" + unknown + "] on metadata field [" + key + "]"));
        if (this == TIMESTAMP && Json.NULL.equals(json.raw(TIMESTAMP_DEFAULT.name()))) {
            throw ErrorCode.TIMESTAMP_PARSING.error("default timestamp can not be set to null");
        }
        if (this == PARENT && !options.isGiven(PARENT_TYPE)) {
            throw ErrorCode.MAPPER_PARSING.error("[_parent] must contain the parent [type]");
        }
        if (this == TIMESTAMP && options.isGiven(TIMESTAMP_DEFAULT) && !options.get(IGNORE_MISSING)) {
            throw ErrorCode.TIMESTAMP_PARSING.error(
                    "default timestamp can not be set with ignore_missing set to false");
        }
        return options;
    }

    /** A bare number is milliseconds. */
    private static long readMillis(Json json) {
        String text = json.asString("default");
        boolean bare = !text.isEmpty() && Character.isDigit(text.charAt(text.length() - 1));
        long millis = bare ? json.asLong("default") : TimeToLive.parse(text).toMillis();
        return millis > 0 ? millis : -1;
    }
}
