package dev.larch.node.templates;

import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A template of {@code /_component_template}: a part that composable templates are built from. */
public record ComponentTemplate(
        IndexDefinition definition,
        @Nullable Long version,
        @Nullable JsonObject meta) implements Template {
    public static final Section<ComponentTemplate> SECTION = Section.of(
                    "component_templates", ComponentTemplate::parse, template -> template.toJson(true))
            .shown(SectionDisplay.inMetadata(
                    "component_template", contents -> JsonObject.of("component_template", contents.stored())))
            .inSnapshots()
            .loggedAs("Component template");

    public static ComponentTemplate parse(JsonObject json) {
        JsonFields fields = json.fields("component_template");
        JsonObject definition = fields.object("template");
        Long version = fields.longValue("version");
        JsonObject meta = fields.object("_meta");
        fields.finish();
        if (definition == null) {
            throw LarchException.illegalArgument("Required [template]");
        }
        return new ComponentTemplate(parseDefinition(definition), version, meta);
    }

    static IndexDefinition parseDefinition(JsonObject json) {
        JsonFields fields = json.fields("template");
        boolean typed = json.object("mappings").keys().equals(Set.of(IndexDefinition.DEFAULT_TYPE));
        IndexDefinition definition = IndexDefinition.read(fields, typed);
        fields.finish();
        return definition;
    }

    @Override
    public List<String> patterns() {
        return List.of();
    }

    @Override
    public TemplateKind kind() {
        return TemplateKind.COMPONENT;
    }

    public JsonObject toJson(boolean flatSettings) {
        return JsonObject.builder()
                .put("template", definition.toSparseJson(flatSettings))
                .putIfPresent("version", version)
                .putIfPresent("_meta", meta)
                .build();
    }
}
