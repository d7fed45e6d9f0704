package dev.larch.cluster.state;

import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The definition of an index.
 *
 * @param settings every key starts with {@code index.}
 * @param mappings by type name; empty until something is mapped
 * @param routingShards the modulus of the routing hash, a multiple of the number of shards
 * @param closed a closed index keeps its shard copies but takes no reads or writes
 * @param rollovers for each alias that rolled over from this index, the time and the conditions that were met
 */
public record IndexMetadata(
        String name,
        String uuid,
        Settings settings,
        JsonObject mappings,
        Map<String, AliasMetadata> aliases,
        int numberOfShards,
        int routingShards,
        boolean closed,
        JsonObject rollovers,
        long settingsVersion,
        long mappingVersion,
        long aliasesVersion) {
    public static final int MAX_SHARDS = 1024;

    public static final Setting<Integer> NUMBER_OF_SHARDS = Setting.integer("index.number_of_shards", 1, 1, MAX_SHARDS)
            .describe("How many shards the index is divided into.");
    public static final Setting<Integer> NUMBER_OF_REPLICAS = Setting.integer(
                    "index.number_of_replicas", 1, 0, MAX_SHARDS)
            .dynamic()
            .describe("How many copies each shard has besides its primary.");
    public static final Setting<Integer> NUMBER_OF_ROUTING_SHARDS = Setting.integer(
                    "index.number_of_routing_shards", 1, 1)
            .describe("The modulus of the routing hash, which decides how the index can be split.");
    public static final Setting<Integer> ROUTING_PARTITION_SIZE = Setting.integer("index.routing_partition_size", 1, 1)
            .describe("Over how many shards the documents of one routing value are spread.");
    public static final Setting<Long> CREATION_DATE = Setting.longValue("index.creation_date", -1, -1)
            .describe("When the index was created, in milliseconds since 1970.");
    public static final Setting<Boolean> HIDDEN = Setting.bool("index.hidden", false)
            .dynamic()
            .describe("Whether wildcards skip the index unless hidden indices are asked for.");

    public IndexMetadata {
        aliases = Collections.unmodifiableMap(aliases);
    }

    /** A new, open index without aliases. The number of routing shards moves from the settings into its own field. */
    public static IndexMetadata of(String name, String uuid, Settings settings, JsonObject mappings) {
        int shards = NUMBER_OF_SHARDS.get(settings);
        int routingShards = NUMBER_OF_ROUTING_SHARDS.isSet(settings)
                ? NUMBER_OF_ROUTING_SHARDS.get(settings)
                : defaultRoutingShards(shards);
        Settings kept = settings.with(NUMBER_OF_ROUTING_SHARDS.key(), null);
        return new IndexMetadata(
                name, uuid, kept, mappings, Map.of(), shards, routingShards, false, JsonObject.EMPTY, 1, 1, 1);
    }

    /** The number of shards, doubled as often as the limit allows but at least once. */
    private static int defaultRoutingShards(int shards) {
        int routingShards = shards * 2;
        while (routingShards * 2 <= MAX_SHARDS) {
            routingShards *= 2;
        }
        return routingShards;
    }

    public int numberOfReplicas() {
        return NUMBER_OF_REPLICAS.get(settings);
    }

    public int routingPartitionSize() {
        return ROUTING_PARTITION_SIZE.get(settings);
    }

    public long creationDate() {
        return CREATION_DATE.get(settings);
    }

    public boolean isHidden() {
        return HIDDEN.get(settings);
    }

    /** Rises with every change of settings, mappings or aliases. */
    public long version() {
        return settingsVersion + mappingVersion + aliasesVersion - 2;
    }

    public IndexMetadata withSettings(Settings changed) {
        if (changed.equals(settings)) {
            return this;
        }
        return new IndexMetadata(
                name,
                uuid,
                changed,
                mappings,
                aliases,
                numberOfShards,
                routingShards,
                closed,
                rollovers,
                settingsVersion + 1,
                mappingVersion,
                aliasesVersion);
    }

    public IndexMetadata withMappings(JsonObject changed) {
        if (changed.equals(mappings)) {
            return this;
        }
        return new IndexMetadata(
                name,
                uuid,
                settings,
                changed,
                aliases,
                numberOfShards,
                routingShards,
                closed,
                rollovers,
                settingsVersion,
                mappingVersion + 1,
                aliasesVersion);
    }

    public IndexMetadata withAliases(Map<String, AliasMetadata> changed) {
        if (changed.equals(aliases)) {
            return this;
        }
        return new IndexMetadata(
                name,
                uuid,
                settings,
                mappings,
                new TreeMap<>(changed),
                numberOfShards,
                routingShards,
                closed,
                rollovers,
                settingsVersion,
                mappingVersion,
                aliasesVersion + 1);
    }

    public IndexMetadata withClosed(boolean close) {
        if (close == closed) {
            return this;
        }
        return new IndexMetadata(
                name,
                uuid,
                settings,
                mappings,
                aliases,
                numberOfShards,
                routingShards,
                close,
                rollovers,
                settingsVersion + 1,
                mappingVersion,
                aliasesVersion);
    }

    public IndexMetadata withRoutingShards(int count) {
        return new IndexMetadata(
                name,
                uuid,
                settings,
                mappings,
                aliases,
                numberOfShards,
                count,
                closed,
                rollovers,
                settingsVersion,
                mappingVersion,
                aliasesVersion);
    }

    public IndexMetadata withRollover(String alias, JsonObject rollover) {
        return new IndexMetadata(
                name,
                uuid,
                settings,
                mappings,
                aliases,
                numberOfShards,
                routingShards,
                closed,
                rollovers.with(alias, rollover),
                settingsVersion,
                mappingVersion,
                aliasesVersion);
    }

    /** The same definition for another index. */
    public IndexMetadata renamed(String newName, String newUuid) {
        return new IndexMetadata(
                newName,
                newUuid,
                settings,
                mappings,
                aliases,
                numberOfShards,
                routingShards,
                closed,
                rollovers,
                settingsVersion,
                mappingVersion,
                aliasesVersion);
    }
}
