package dev.larch.index.mapping;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.time.DateFormatter;
import dev.larch.index.mapping.field.IndexContext;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.mapping.legacy.LegacyFields;
import dev.larch.index.mapping.legacy.LegacyNames;
import dev.larch.index.mapping.option.Option;
import dev.larch.index.mapping.option.OptionValues;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The mapping of one type of document: its fields, its rules for new fields, and its metadata options. Immutable. */
public final class TypeMapping {
    /** The type whose mapping every new type starts from. */
    public static final String TEMPLATE_TYPE = "_default_";

    private final String name;
    private final ObjectMapping root;
    private final DynamicRules rules;
    private final @Nullable JsonObject meta;
    private final Map<MetaSection, OptionValues> sections;

    private TypeMapping(
            String name,
            ObjectMapping root,
            DynamicRules rules,
            @Nullable JsonObject meta,
            Map<MetaSection, OptionValues> sections) {
        this.name = name;
        this.root = root;
        this.rules = rules;
        this.meta = meta;
        this.sections = sections;
    }

    static TypeMapping read(String name, JsonObject definition, IndexContext index) {
        try {
            JsonFields json = LegacyNames.modernize(definition).fields(name);
            Map<MetaSection, OptionValues> sections = new EnumMap<>(MetaSection.class);
            for (MetaSection section : MetaSection.values()) {
                Json given = json.get(section.key());
                if (given != null) {
                    sections.put(section, section.read(given));
                }
            }
            ObjectMapping root = new ObjectReader(index, false).readObject("", ObjectMapping.Kind.OBJECT, json);
            TypeMapping type =
                    new TypeMapping(name, root, DynamicRules.read(json, index), json.object("_meta"), sections);
            for (String fixed : List.of(MetaFields.ID, MetaFields.INDEX, MetaFields.TYPE)) {
                LegacyFields.checkFixedSection(fixed, json.object(fixed));
            }
            ObjectReader.refuseRest(json, "Root mapping definition");
            return type;
        } catch (IllegalArgumentException failure) {
            throw ErrorCode.MAPPER_PARSING.error(LarchException.from(failure).reason(), failure);
        }
    }

    TypeMapping mergedWith(TypeMapping update, MappingMerger merger) {
        Map<MetaSection, OptionValues> merged = new EnumMap<>(MetaSection.class);
        merged.putAll(sections);
        update.sections.forEach((section, options) -> merged.put(section, mergeSection(section, options)));
        return new TypeMapping(
                name,
                merger.merge(root, update.root),
                rules.updatedWith(update.rules),
                update.meta == null ? meta : update.meta,
                merged);
    }

    private OptionValues mergeSection(MetaSection section, OptionValues update) {
        OptionValues known = sections.get(section);
        if (known == null) {
            boolean off = section == MetaSection.ALL;
            known = OptionValues.read(
                    section.options(), (off ? JsonObject.of("enabled", false) : JsonObject.EMPTY).fields(name));
        }
        if (section == MetaSection.PARENT && !known.conflictsWith(update).isEmpty()) {
            throw LarchException.illegalArgument("The _parent field's type option can't be changed: ["
                    + known.find(MetaSection.PARENT_TYPE) + "]->[" + update.find(MetaSection.PARENT_TYPE) + "]");
        }
        OptionValues merged = known.overlaidWith(update);
        boolean switchedOn = section == MetaSection.TIMESTAMP && !known.get(MetaSection.SWITCH);
        if (!switchedOn) {
            MappingMerger.refuseConflicts(section.key(), known.conflictsWith(merged));
        }
        return merged;
    }

    TypeMapping withRoot(ObjectMapping other) {
        return new TypeMapping(name, other, rules, meta, sections);
    }

    public String name() {
        return name;
    }

    public ObjectMapping root() {
        return root;
    }

    DynamicRules rules() {
        return rules;
    }

    @Nullable
    OptionValues section(MetaSection section) {
        return sections.get(section);
    }

    private <T> @Nullable T option(MetaSection section, Option<T> option) {
        OptionValues options = sections.get(section);
        return options == null ? null : options.find(option);
    }

    public boolean sourceEnabled() {
        return !Boolean.FALSE.equals(option(MetaSection.SOURCE, MetaSection.ENABLED));
    }

    public List<String> sourceIncludes() {
        return Objects.requireNonNullElse(option(MetaSection.SOURCE, MetaSection.INCLUDES), List.of());
    }

    public List<String> sourceExcludes() {
        return Objects.requireNonNullElse(option(MetaSection.SOURCE, MetaSection.EXCLUDES), List.of());
    }

    /** A type with a parent always needs routing, for which the parent's id serves. */
    public boolean routingRequired() {
        return Boolean.TRUE.equals(option(MetaSection.ROUTING, MetaSection.REQUIRED)) || parentType() != null;
    }

    /** The field of the source that gives the routing value where a request has none. */
    public @Nullable String routingPath() {
        return option(MetaSection.ROUTING, MetaSection.PATH);
    }

    public @Nullable String parentType() {
        return option(MetaSection.PARENT, MetaSection.PARENT_TYPE);
    }

    public boolean allEnabled() {
        return Boolean.TRUE.equals(option(MetaSection.ALL, MetaSection.ALL_ENABLED));
    }

    public boolean sizeEnabled() {
        return Boolean.TRUE.equals(option(MetaSection.SIZE, MetaSection.SWITCH));
    }

    public boolean ttlEnabled() {
        return Boolean.TRUE.equals(option(MetaSection.TTL, MetaSection.TTL_ENABLED));
    }

    /** The lifetime of a document that gives none; null if such a document never expires. */
    public @Nullable Duration defaultTtl() {
        Long millis = option(MetaSection.TTL, MetaSection.TTL_DEFAULT);
        return millis == null || millis < 0 || !ttlEnabled() ? null : Duration.ofMillis(millis);
    }

    public boolean timestampEnabled() {
        return Boolean.TRUE.equals(option(MetaSection.TIMESTAMP, MetaSection.SWITCH));
    }

    /** The field of the source that gives the timestamp where a request has none. */
    public @Nullable String timestampPath() {
        return option(MetaSection.TIMESTAMP, MetaSection.PATH);
    }

    /** A document's timestamp in milliseconds: the one given, else the mapping's default, else now. */
    public long resolveTimestamp(@Nullable String given, long nowMillis) {
        String text = given == null ? option(MetaSection.TIMESTAMP, MetaSection.TIMESTAMP_DEFAULT) : given;
        if (given == null && Boolean.FALSE.equals(option(MetaSection.TIMESTAMP, MetaSection.IGNORE_MISSING))) {
            throw ErrorCode.TIMESTAMP_PARSING.error("timestamp is required by mapping");
        }
        if (text == null || text.equals("now")) {
            return nowMillis;
        }
        try {
            return DateFormatter.of(timestampFormat() + "||epoch_millis").parseMillis(text);
        } catch (LarchException | IllegalArgumentException failure) {
            throw ErrorCode.TIMESTAMP_PARSING
                    .error("failed to parse timestamp [" + text + "]", failure)
                    .with("timestamp", text);
        }
    }

    String timestampFormat() {
        return Objects.requireNonNullElse(
                option(MetaSection.TIMESTAMP, MetaSection.TIMESTAMP_FORMAT), MetaSection.TIMESTAMP_PATTERN);
    }

    public JsonObject toJson() {
        JsonObject.Builder json = MappingPrinter.traits(root).putIfPresent("_meta", meta);
        for (MetaSection section : MetaSection.values()) {
            JsonObject.Builder options = JsonObject.builder();
            OptionValues values = sections.get(section);
            if (values != null) {
                values.writeTo(options, false);
            }
            if (section == MetaSection.ROUTING && routingRequired()) {
                options.put("required", true);
            }
            JsonObject printed = options.build();
            json.putIfPresent(section.key(), printed.isEmpty() ? null : printed);
        }
        rules.writeTo(json);
        return json.putIfPresent("properties", MappingPrinter.properties(root)).build();
    }
}
