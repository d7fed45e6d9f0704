package dev.larch.node.templates;

import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A template of {@code /_template}. All that match a new index apply, those of higher order on top. */
public record LegacyTemplate(
        List<String> patterns, int order, @Nullable Integer version, IndexDefinition definition) implements Template {
    /** They are stored with typed mappings and flat settings. */
    public static final Section<LegacyTemplate> SECTION = Section.<LegacyTemplate>of(
                    "templates", json -> parse(json, true), template -> template.toJson(true, true))
            .shown(new SectionDisplay<>(SectionDisplay.Place.BEFORE_INDICES, "templates", LegacyTemplate::show))
            .inSnapshots()
            .loggedAs("Template");

    private static JsonObject show(SectionDisplay.Contents<LegacyTemplate> contents) {
        JsonObject.Builder json = JsonObject.builder();
        contents.entries().forEach((name, template) -> json.put(name, template.toJson(true, contents.flatSettings())));
        return json.build();
    }

    public static LegacyTemplate parse(JsonObject json, boolean typed) {
        JsonFields fields = json.fields("template");
        List<String> patterns = fields.strings("index_patterns");
        String oldPattern = fields.string("template");
        if (oldPattern != null) {
            RequestScope.warn("Deprecated field [template] used, replaced by [index_patterns]");
            patterns = List.of(oldPattern);
        }
        LegacyTemplate template = new LegacyTemplate(
                patterns, fields.integer("order", 0), fields.integer("version"), IndexDefinition.read(fields, typed));
        fields.finish(key -> ErrorCode.PARSE.error("unknown key [" + key + "] in the template "));
        if (patterns.isEmpty()) {
            throw LarchException.validation("index patterns are missing");
        }
        return template;
    }

    @Override
    public TemplateKind kind() {
        return TemplateKind.LEGACY;
    }

    public JsonObject toJson(boolean typed, boolean flatSettings) {
        return JsonObject.builder()
                .put("order", order)
                .putIfPresent("version", version)
                .put("index_patterns", patterns)
                .putAll(definition.toJson(typed, flatSettings))
                .build();
    }
}
