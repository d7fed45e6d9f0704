package dev.larch.cluster.state;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The stored form of the parts of the cluster state. Keys may be added to it, but none may change its meaning. */
public final class StateFormat {
    private StateFormat() {}

    static JsonObject write(ClusterNode node) {
        return JsonObject.builder()
                .put("ephemeral_id", node.ephemeralId())
                .put("name", node.name())
                .put("host", node.host())
                .put("transport_address", node.transportAddress())
                .put("roles", node.roles())
                .put("attributes", node.attributes())
                .putIfPresent("heap_bytes", node.heapBytes() == 0 ? null : node.heapBytes())
                .build();
    }

    static ClusterNode readNode(String id, JsonObject json) {
        JsonFields fields = json.fields("node");
        Map<String, String> attributes = new TreeMap<>();
        json.object("attributes").forEach((key, value) -> attributes.put(key, value.asString(key)));
        return new ClusterNode(
                id,
                fields.requiredString("ephemeral_id"),
                fields.requiredString("name"),
                fields.requiredString("host"),
                fields.requiredString("transport_address"),
                Set.copyOf(fields.strings("roles")),
                attributes,
                fields.longValue("heap_bytes", 0));
    }

    public static JsonObject write(IndexMetadata index) {
        return JsonObject.builder()
                .put("uuid", index.uuid())
                .put("settings", index.settings().toFlatJson())
                .put("mappings", index.mappings())
                .put("aliases", AliasMetadata.toJson(index.aliases()))
                .put("shards", index.numberOfShards())
                .put("routing_shards", index.routingShards())
                .put("closed", index.closed())
                .put("rollovers", index.rollovers())
                .put("settings_version", index.settingsVersion())
                .put("mapping_version", index.mappingVersion())
                .put("aliases_version", index.aliasesVersion())
                .build();
    }

    public static IndexMetadata readIndex(String name, JsonObject json) {
        JsonFields fields = json.fields("index");
        return new IndexMetadata(
                name,
                fields.requiredString("uuid"),
                Settings.from(json.object("settings")),
                json.object("mappings"),
                AliasMetadata.readAll(json.object("aliases")),
                fields.required("shards").asInt("shards"),
                fields.required("routing_shards").asInt("routing_shards"),
                fields.bool("closed", false),
                json.object("rollovers"),
                fields.longValue("settings_version", 1),
                fields.longValue("mapping_version", 1),
                fields.longValue("aliases_version", 1));
    }

    static JsonObject write(IndexRouting routing) {
        return JsonObject.of(
                "shards", routing.shards().stream().map(StateFormat::writeShard).toList());
    }

    static IndexRouting readRouting(JsonObject json) {
        List<ShardRouting> shards = new ArrayList<>();
        for (Json shard : json.fields("routing").list("shards")) {
            shards.add(readShard(shards.size(), shard.asObject("shard").fields("shard")));
        }
        return new IndexRouting(shards);
    }

    private static JsonObject writeShard(ShardRouting shard) {
        ShardGroup group = shard.group();
        return JsonObject.builder()
                .put("term", shard.primaryTerm())
                .put("generation", shard.generation())
                .put(
                        "copies",
                        shard.copies().stream().map(StateFormat::writeCopy).toList())
                .putIfPresent("witness", shard.witness())
                .put("in_sync", shard.inSync())
                .put("source", Scalars.nameOf(shard.source().kind()))
                .put("source_details", shard.source().details())
                .putIfPresent(
                        "group",
                        group == null ? null : JsonObject.of("id", group.id()).with("voters", group.voters()))
                .build();
    }

    private static ShardRouting readShard(int number, JsonFields fields) {
        JsonObject group = fields.object("group");
        return new ShardRouting(
                number,
                fields.longValue("term", 1),
                fields.longValue("generation", 0),
                fields.list("copies").stream().map(StateFormat::readCopy).toList(),
                fields.string("witness"),
                Set.copyOf(fields.strings("in_sync")),
                new RecoverySource(
                        fields.choice("source", RecoverySource.Kind.EXISTING_STORE),
                        fields.objectOrEmpty("source_details")),
                group == null ? null : readGroup(group.fields("group")));
    }

    private static ShardGroup readGroup(JsonFields fields) {
        return new ShardGroup(fields.requiredString("id"), Set.copyOf(fields.strings("voters")));
    }

    private static JsonObject writeCopy(CopyRouting copy) {
        Unassigned why = copy.unassigned();
        return JsonObject.builder()
                .put("id", copy.allocationId())
                .putIfPresent("node", copy.node())
                .put("primary", copy.primary())
                .put("state", Scalars.nameOf(copy.state()))
                .putIfPresent("relocating_node", copy.relocatingNode())
                .putIfPresent("unassigned", why == null ? null : writeUnassigned(why))
                .build();
    }

    private static CopyRouting readCopy(Json json) {
        JsonFields fields = json.asObject("copy").fields("copy");
        JsonObject why = fields.object("unassigned");
        return new CopyRouting(
                fields.requiredString("id"),
                fields.string("node"),
                fields.bool("primary", false),
                fields.choice("state", CopyState.UNASSIGNED),
                fields.string("relocating_node"),
                why == null ? null : readUnassigned(why.fields("unassigned")));
    }

    private static JsonObject writeUnassigned(Unassigned why) {
        return JsonObject.builder()
                .put("reason", Scalars.nameOf(why.reason()))
                .put("at", why.atMillis())
                .putIfPresent("details", why.details())
                .put("failures", why.failures())
                .putIfPresent("last_node", why.lastNode())
                .put("delayed", why.delayed())
                .put("refused", why.refused())
                .build();
    }

    private static Unassigned readUnassigned(JsonFields fields) {
        return new Unassigned(
                fields.choice("reason", Unassigned.Reason.INDEX_CREATED),
                fields.longValue("at", 0),
                fields.string("details"),
                fields.integer("failures", 0),
                fields.string("last_node"),
                fields.bool("delayed", false),
                fields.bool("refused", false));
    }
}
