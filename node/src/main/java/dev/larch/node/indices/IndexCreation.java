package dev.larch.node.indices;

import dev.larch.cluster.placement.ShardHeap;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.IndexRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.Mapping;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexNames;
import dev.larch.node.names.NameTable;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.templates.TemplateMatching;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;

/** Checks new indices and adds them to a cluster state. Creating, rolling over, resizing and restoring all end here. */
public final class IndexCreation {
    static final Setting<Integer> MAX_SHARDS_PER_NODE = Setting.integer("cluster.max_shards_per_node", 1000, 1)
            .dynamic()
            .describe("The most shard copies of open indices that the cluster may have for each data node.");

    /** The id of the API version, which clients compare to learn what an index supports. */
    public static final String VERSION_ID = "7100299";

    private final Settings nodeSettings;
    private final Path configFolder;
    private final Clock clock;
    private final AliasChecks aliasChecks;

    public IndexCreation(Settings nodeSettings, Path configFolder, Clock clock, AliasChecks aliasChecks) {
        this.nodeSettings = nodeSettings;
        this.configFolder = configFolder;
        this.clock = clock;
        this.aliasChecks = aliasChecks;
    }

    /** Adds an empty index, defined by the templates and the request. */
    public ClusterState create(ClusterState state, NewIndex request) {
        if (request.key().existsIn(state)) {
            return state;
        }
        return add(state, define(state, request), RecoverySource.EMPTY, Unassigned.Reason.INDEX_CREATED);
    }

    /** The index that {@link #create} would add. */
    public IndexMetadata define(ClusterState state, NewIndex request) {
        new NameTable(state).checkFreeForIndex(request.key().name());
        IndexSettingCatalog.validate(request.definition().settings());
        IndexDefinition definition = TemplateMatching.apply(state, request.key().name(), request.definition());
        return define(
                request.key(),
                request.providedName(),
                definition.withSettings(request.defaults().updatedWith(definition.settings())));
    }

    /** Checks a whole definition and completes its settings. The mappings come back in their canonical form. */
    public IndexMetadata define(IndexKey key, String providedName, IndexDefinition definition) {
        Settings given = definition.settings();
        Settings settings = Settings.of(Map.of(
                        IndexMetadata.NUMBER_OF_SHARDS.key(),
                        IndexMetadata.NUMBER_OF_SHARDS.defaultText(),
                        IndexMetadata.NUMBER_OF_REPLICAS.key(),
                        IndexMetadata.NUMBER_OF_REPLICAS.defaultText(),
                        IndexMetadata.CREATION_DATE.key(),
                        clock.millis(),
                        IndexSettingCatalog.VERSION_CREATED,
                        VERSION_ID))
                .updatedWith(given)
                .with(IndexSettingCatalog.UUID, key.uuid())
                .with(IndexSettingCatalog.PROVIDED_NAME, providedName);
        IndexSchema schema = IndexSchema.of(key.name(), key.uuid(), settings, JsonObject.EMPTY, configFolder)
                .withInitialMappings(definition.mappings());
        IndexMetadata index = IndexMetadata.of(
                key.name(), key.uuid(), settings, schema.mapping().toJson());
        checkRouting(index);
        checkPartitioned(index, schema.mapping());
        definition.aliases().forEach((name, alias) -> aliasChecks.check(name, alias, schema));
        return index.withAliases(definition.aliases());
    }

    /**
     * The index that a template's definition would give. Its alias filters and sort fields may rest on mappings that
     * come from elsewhere, so they are left out.
     */
    public IndexMetadata tryOut(IndexDefinition definition) {
        IndexSettingCatalog.validate(definition.settings());
        definition.aliases().forEach(IndexNames::checkAlias);
        Settings settings = definition.settings().filter(key -> !key.startsWith("index.sort."));
        return define(
                new IndexKey("template", ClusterState.UNKNOWN_UUID),
                "template",
                new IndexDefinition(settings, definition.mappings(), Map.of()));
    }

    /** Adds an index whose primaries start from the source. */
    public ClusterState add(ClusterState state, IndexMetadata index, RecoverySource source, Unassigned.Reason reason) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        new NameTable(state).checkFreeForIndex(index.name());
        checkShardLimit(state, index.numberOfShards() * (index.numberOfReplicas() + 1L));
        checkHeap(state, index);
        Unassigned why = Unassigned.because(reason, clock.millis());
        ClusterState changed = state.withIndex(index, IndexRouting.create(index.numberOfShards(), source, why));
        new NameTable(changed).checkAliases(index.aliases().keySet());
        return changed;
    }

    /** Refuses a new index, or a new form of one, whose shards the heap cannot hold. */
    public void checkHeap(ClusterState state, IndexMetadata index) {
        ShardHeap.requireRoom(state, index, nodeSettings);
    }

    /** Refuses to add copies beyond {@code cluster.max_shards_per_node}. */
    public void checkShardLimit(ClusterState state, long added) {
        long limit = (long) MAX_SHARDS_PER_NODE.get(nodeSettings.updatedWith(state.settings()))
                * Math.max(1, state.dataNodes().size());
        long open = state.indices().values().stream()
                .filter(index -> !index.closed())
                .mapToLong(index -> index.numberOfShards() * (index.numberOfReplicas() + 1L))
                .sum();
        if (added > 0 && open + added > limit) {
            throw ErrorCode.VALIDATION.error("Validation Failed: 1: this action would add [" + added
                    + "] total shards, but this cluster currently has [" + open + "]/[" + limit
                    + "] maximum shards open;");
        }
    }

    /** Without routing values, a partitioned index could not tell which shard a document is in. */
    static void checkPartitioned(IndexMetadata index, Mapping mapping) {
        for (String type : index.routingPartitionSize() > 1 ? mapping.typeNames() : List.<String>of()) {
            if (!mapping.routingRequired(type)) {
                throw LarchException.illegalArgument("mapping type [" + type
                        + "] must have routing required for partitioned index [" + index.name() + "]");
            }
        }
    }

    private static void checkRouting(IndexMetadata index) {
        int shards = index.numberOfShards();
        if (index.routingShards() < shards) {
            throw LarchException.illegalArgument("index.number_of_routing_shards [" + index.routingShards()
                    + "] must be >= index.number_of_shards [" + shards + "]");
        }
        if (index.routingShards() % shards != 0) {
            throw LarchException.illegalArgument(
                    "the number of source shards [" + shards + "] must be a factor of [" + index.routingShards() + "]");
        }
        int partition = index.routingPartitionSize();
        if (partition > 1 && partition >= index.routingShards()) {
            throw LarchException.illegalArgument("routing partition size [" + partition
                    + "] should be a positive number less than the number of shards [" + index.routingShards()
                    + "] for [" + index.name() + "]");
        }
    }
}
