package dev.larch.node.indices;

import dev.larch.cluster.placement.PlacementSettings;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.index.analysis.IndexAnalyzers;
import dev.larch.index.mapping.MappingSettings;
import dev.larch.index.shard.definition.ShardSettings;
import dev.larch.node.access.Block;
import dev.larch.node.ingest.Ingest;
import dev.larch.search.aggs.core.AggregationSettings;
import dev.larch.search.query.QuerySettings;
import dev.larch.search.shard.IndexSearchSettings;
import java.util.List;
import java.util.UUID;

/** Every setting that an index can have. Each is declared by the code that reads it. */
public final class IndexSettingCatalog {
    /** The name as the request gave it, with its date math. */
    public static final String PROVIDED_NAME = "index.provided_name";

    public static final String UUID = "index.uuid";
    public static final String VERSION_CREATED = "index.version.created";

    private static final List<List<? extends Setting<?>>> DECLARED = List.of(
            List.of(
                    IndexMetadata.NUMBER_OF_SHARDS,
                    IndexMetadata.NUMBER_OF_REPLICAS,
                    IndexMetadata.NUMBER_OF_ROUTING_SHARDS,
                    IndexMetadata.ROUTING_PARTITION_SIZE,
                    IndexMetadata.CREATION_DATE,
                    IndexMetadata.HIDDEN,
                    ActiveShardCount.SETTING),
            List.of(AggregationSettings.MAX_ADJACENCY_FILTERS),
            IndexAnalyzers.SETTINGS,
            MappingSettings.ALL,
            Ingest.INDEX_SETTINGS,
            QuerySettings.INDEX_SETTINGS,
            IndexSearchSettings.ALL,
            ShardSettings.ALL,
            Block.settingsOf(Block.OF_INDEX),
            PlacementSettings.INDEX_SETTINGS,
            InertSettings.all());

    public static final SettingCatalog CATALOG =
            new SettingCatalog(DECLARED.stream().flatMap(List::stream).toList());

    private IndexSettingCatalog() {}

    /** Whether Larch sets this key itself, so that no request may. */
    public static boolean isPrivate(String key) {
        return key.equals(UUID)
                || key.equals(PROVIDED_NAME)
                || key.startsWith("index.version.")
                || key.startsWith("index.resize.source.");
    }

    /** Whether the setting is fixed for the life of an index, even while it is closed. */
    public static boolean isFinal(String key) {
        return key.equals(IndexMetadata.NUMBER_OF_SHARDS.key())
                || key.equals(IndexMetadata.NUMBER_OF_ROUTING_SHARDS.key())
                || key.equals(IndexMetadata.ROUTING_PARTITION_SIZE.key())
                || key.equals(IndexMetadata.CREATION_DATE.key())
                || key.equals("index.soft_deletes.enabled")
                || key.startsWith("index.sort.");
    }

    /** Checks settings that a request gives. */
    public static void validate(Settings settings) {
        for (String key : settings.keys()) {
            if (isPrivate(key)) {
                throw LarchException.illegalArgument("private index setting [" + key + "] can not be set explicitly");
            }
        }
        CATALOG.validate(settings);
        if (settings.has("index.translog.retention.age") || settings.has("index.translog.retention.size")) {
            RequestScope.warn("Translog retention settings are deprecated and have no effect.");
        }
    }
}
