package dev.larch.cluster.shards;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.cluster.log.LocalLogs;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.indexing.ShardResources;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** What all shard copies of a node share. */
record ShardContext(
        String nodeId,
        DataFolder folder,
        IndexFolders indexFolders,
        ClusterService service,
        DiskThreads disk,
        LocalLogs logs,
        Scheduler scheduler,
        Clock clock,
        ShardResources resources,
        IndexSchemas schemas,
        Map<RecoverySource.Kind, PrimaryFiller> fillers,
        List<Consumer<ShardId>> closeListeners) {}
