package dev.larch.node.snapshots;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Setting;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.Names;
import dev.larch.node.repository.RepositorySettings;
import java.time.Clock;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Snapshots to a shared folder. The master reads and writes the lists of a repository, and the nodes with the shards
 * copy the files.
 */
public final class Snapshots implements AutoCloseable {
    public static final List<Setting<?>> SETTINGS = List.of(RepositorySettings.ROOTS);

    private final Repositories repositories;
    private final RunningSnapshots running;
    private final SnapshotCreation creation;
    private final SnapshotDeletion deletion;
    private final SnapshotListing listing;
    private final Restores restores;

    public Snapshots(
            ClusterService service,
            NodeCalls nodeCalls,
            ShardCalls shardCalls,
            LocalShards localShards,
            ThreadPools pools,
            Names names,
            Indices indices,
            Repositories repositories,
            GlobalState globalState,
            Clock clock,
            RandomGenerator random) {
        this.repositories = repositories;
        running = new RunningSnapshots(service, pools, clock, random, repositories);
        Throttles throttles = new Throttles(pools.scheduler());
        ShardUpload upload = new ShardUpload(repositories, throttles, clock, random);
        ShardCopier copier = new ShardCopier(service, nodeCalls, shardCalls, pools, running, upload, clock);
        creation = new SnapshotCreation(service, nodeCalls, names, repositories, running, copier, globalState, clock);
        deletion = new SnapshotDeletion(service, nodeCalls, repositories, running);
        listing = new SnapshotListing(service, nodeCalls, repositories);
        restores = new Restores(service, nodeCalls, names, indices, repositories, globalState, random);
        localShards.setFiller(RecoverySource.Kind.SNAPSHOT, new SnapshotFiller(repositories, throttles));
    }

    public Repositories repositories() {
        return repositories;
    }

    public SnapshotCreation creation() {
        return creation;
    }

    public SnapshotDeletion deletion() {
        return deletion;
    }

    public SnapshotListing listing() {
        return listing;
    }

    public Restores restores() {
        return restores;
    }

    @Override
    public void close() {
        running.stop();
    }
}
