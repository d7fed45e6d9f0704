package dev.larch.cluster.state;

import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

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
        return changed.equals(settings) ? this : edited(draft -> draft.settings = changed);
    }

    public IndexMetadata withMappings(JsonObject changed) {
        return changed.equals(mappings) ? this : edited(draft -> draft.mappings = changed);
    }

    public IndexMetadata withAliases(Map<String, AliasMetadata> changed) {
        return changed.equals(aliases) ? this : edited(draft -> draft.aliases = new TreeMap<>(changed));
    }

    public IndexMetadata withClosed(boolean close) {
        return close == closed ? this : edited(draft -> draft.closed = close);
    }

    public IndexMetadata withRoutingShards(int count) {
        return edited(draft -> draft.routingShards = count);
    }

    public IndexMetadata withRollover(String alias, JsonObject rollover) {
        return edited(draft -> draft.rollovers = rollovers.with(alias, rollover));
    }

    /** The same definition for another index. */
    public IndexMetadata renamed(IndexKey key) {
        return edited(draft -> draft.key = key);
    }

    /** Raises the version of each part that the edit replaces. Closing and opening count as changes of the settings. */
    private IndexMetadata edited(Consumer<Draft> edit) {
        Draft draft = new Draft(this);
        edit.accept(draft);
        return new IndexMetadata(
                draft.key.name(),
                draft.key.uuid(),
                draft.settings,
                draft.mappings,
                draft.aliases,
                numberOfShards,
                draft.routingShards,
                draft.closed,
                draft.rollovers,
                settingsVersion + (draft.settings.equals(settings) && draft.closed == closed ? 0 : 1),
                mappingVersion + (draft.mappings.equals(mappings) ? 0 : 1),
                aliasesVersion + (draft.aliases.equals(aliases) ? 0 : 1));
    }

    private static final class Draft {
        private IndexKey key;
        private Settings settings;
        private JsonObject mappings;
        private Map<String, AliasMetadata> aliases;
        private int routingShards;
        private boolean closed;
        private JsonObject rollovers;

        Draft(IndexMetadata index) {
            key = IndexKey.of(index);
            settings = index.settings;
            mappings = index.mappings;
            aliases = index.aliases;
            routingShards = index.routingShards;
            closed = index.closed;
            rollovers = index.rollovers;
        }
    }
}
