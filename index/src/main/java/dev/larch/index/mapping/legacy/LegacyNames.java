package dev.larch.index.mapping.legacy;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Rewrites the options by which Elasticsearch 1 indexed a field under a name other than its path, {@code index_name}
 * and {@code path: just_name}: such a name becomes a field at the root, and its sources copy to it.
 */
public final class LegacyNames {
    private final Map<String, Json> rootFields = new LinkedHashMap<>();

    private LegacyNames() {}

    /** Takes and returns the whole mapping of a type. */
    public static JsonObject modernize(JsonObject type) {
        LegacyNames names = new LegacyNames();
        JsonObject root = names.rewrite("", Json.of("object").equals(type.get("type")) ? type.without("type") : type);
        if (names.rootFields.isEmpty()) {
            return root;
        }
        RequestScope.warn(
                "[index_name] and [path: just_name] were removed from Elasticsearch; they were read as [copy_to]");
        return root.with(
                "properties",
                new JsonObject(names.rootFields)
                        .toBuilder().putAll(root.object("properties")).build());
    }

    private JsonObject rewrite(String path, JsonObject definition) {
        if (definition.get("properties") instanceof JsonObject properties) {
            JsonObject.Builder rewritten = JsonObject.builder();
            properties.forEach((name, member) -> rewritten.put(
                    name,
                    member instanceof JsonObject object
                            ? rewrite(path.isEmpty() ? name : path + "." + name, object)
                            : member));
            return definition.with("properties", rewritten.build());
        }
        boolean justName = Json.of("just_name").equals(definition.get("path")) && definition.has("fields");
        if (path.isEmpty() || (!justName && !definition.has("index_name"))) {
            return definition;
        }
        JsonObject field = LegacyFields.promoteDefaultField(path.substring(path.lastIndexOf('.') + 1), definition);
        List<String> targets = new ArrayList<>(field.fields(path).strings("copy_to"));
        if (field.get("index_name") instanceof JsonString(String name) && !name.equals(path)) {
            addRootField(name, field.without("fields").without("copy_to").without("path"), targets);
        }
        if (justName) {
            field.object("fields").forEach((name, member) -> addRootField(name, member.asObject(name), targets));
            field = field.without("fields");
        }
        return field.without("index_name").with("copy_to", targets);
    }

    private void addRootField(String name, JsonObject definition, List<String> targets) {
        rootFields.putIfAbsent(name, definition.without("index_name"));
        targets.add(name);
    }
}
