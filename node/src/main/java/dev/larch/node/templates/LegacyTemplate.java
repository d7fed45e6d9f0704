package dev.larch.node.templates;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A template of {@code /_template}. All that match a new index apply, those of higher order on top. */
public record LegacyTemplate(
        List<String> patterns, int order, @Nullable Integer version, IndexDefinition definition) {
    public static Map<String, LegacyTemplate> all(ClusterState state) {
        Map<String, LegacyTemplate> templates = new TreeMap<>();
        state.section(TemplateKind.LEGACY.section()).forEach((name, json) -> templates.put(name, parse(json, true)));
        return templates;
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

    public JsonObject toJson(boolean typed, boolean flatSettings) {
        return JsonObject.builder()
                .put("order", order)
                .putIfPresent("version", version)
                .put("index_patterns", patterns)
                .putAll(definition.toJson(typed, flatSettings))
                .build();
    }
}
