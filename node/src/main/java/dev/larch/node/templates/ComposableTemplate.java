package dev.larch.node.templates;

import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A template of {@code /_index_template}. Only the one of highest priority applies to a new index, and no legacy one. */
public record ComposableTemplate(
        List<String> patterns,
        @Nullable IndexDefinition definition,
        @Nullable List<String> components,
        @Nullable Long priority,
        @Nullable Long version,
        @Nullable JsonObject meta)
        implements Template {
    public static final Section<ComposableTemplate> SECTION = Section.of(
                    "index_templates", ComposableTemplate::parse, template -> template.toJson(true))
            .shown(SectionDisplay.inMetadata(
                    "index_template", contents -> JsonObject.of("index_template", contents.stored())))
            .inSnapshots()
            .loggedAs("Index template");

    public static ComposableTemplate parse(JsonObject json) {
        JsonFields fields = json.fields("index_template");
        if (fields.has("data_stream")) {
            throw LarchException.notImplemented("[data_stream]");
        }
        JsonObject definition = fields.object("template");
        ComposableTemplate template = new ComposableTemplate(
                fields.strings("index_patterns"),
                definition == null ? null : ComponentTemplate.parseDefinition(definition),
                fields.get("composed_of") == null ? null : fields.strings("composed_of"),
                fields.longValue("priority"),
                fields.longValue("version"),
                fields.object("_meta"));
        fields.finish();
        if (template.patterns.isEmpty()) {
            throw LarchException.illegalArgument("Required [index_patterns]");
        }
        if (template.rank() < 0) {
            throw LarchException.validation("index template priority must be >= 0");
        }
        return template;
    }

    public List<String> composedOf() {
        return components == null ? List.of() : components;
    }

    /** The priority, or zero if it has none. */
    public long rank() {
        return priority == null ? 0 : priority;
    }

    @Override
    public TemplateKind kind() {
        return TemplateKind.COMPOSABLE;
    }

    public JsonObject toJson(boolean flatSettings) {
        return JsonObject.builder()
                .put("index_patterns", patterns)
                .putIfPresent("template", definition == null ? null : definition.toSparseJson(flatSettings))
                .putIfPresent("composed_of", components)
                .putIfPresent("priority", priority)
                .putIfPresent("version", version)
                .putIfPresent("_meta", meta)
                .build();
    }
}
