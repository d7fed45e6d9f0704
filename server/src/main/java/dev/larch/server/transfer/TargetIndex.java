package dev.larch.server.transfer;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import java.util.LinkedHashMap;
import java.util.Map;

/** Gets an index ready for an import. */
final class TargetIndex {
    private static final int NOT_FOUND = 404;

    private TargetIndex() {}

    /** Creates the index if it is missing, and maps the fields about which neither it nor a template says anything. */
    static void prepare(ServerClient client, String indexPath, Map<String, JsonObject> fields) {
        if (fields.isEmpty()) {
            return;
        }
        if (client.sendRepeatable("HEAD", indexPath, new byte[0]).status() == NOT_FOUND) {
            client.call("PUT", indexPath, JsonObject.EMPTY);
        }
        Map<String, JsonObject> unmapped = new LinkedHashMap<>(fields);
        for (Json index :
                client.call("GET", indexPath + "/_mapping", null).members().values()) {
            JsonObject mapping = index.asObject("index").object("mappings");
            if (mapping.has("dynamic_templates")
                    || !mapping.fields("mapping").string("dynamic", "true").equals("true")) {
                return;
            }
            unmapped.keySet().removeIf(name -> mapping.object("properties").has(name.split("\\.", -1)[0]));
        }
        if (!unmapped.isEmpty()) {
            client.call("PUT", indexPath + "/_mapping", JsonObject.of("properties", unmapped));
        }
    }
}
