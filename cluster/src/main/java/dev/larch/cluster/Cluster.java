package dev.larch.cluster;

import dev.larch.cluster.call.NoRemoteNodes;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.placement.PlacementSettings;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.service.Coordination;
import dev.larch.cluster.service.SingleNode;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.Replication;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.NetworkAddresses;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.ShardResources;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;

/**
 * This node's part in its cluster, which may be the node alone. Features register their changes and calls between
 * {@link #open} and {@link #start}.
 */
public final class Cluster implements AutoCloseable {
    public static final List<Setting<?>> SETTINGS = Stream.of(
                    ClusterSettings.ALL, NetworkAddresses.SETTINGS, PlacementSettings.SETTINGS, ShardResources.SETTINGS)
            .<Setting<?>>flatMap(List::stream)
            .toList();

    private final String name;
    private final DataFolder folder;
    private final ThreadPools pools;
    private final ClusterNode localNode;
    private final Coordination coordination;
    private final NodeCalls nodeCalls;
    private final ClusterService service;
    private final LocalShards localShards;
    private final ShardCalls shardCalls;
    private volatile String httpAddress = "";

    private Cluster(Settings settings, DataFolder folder, Path configFolder, ThreadPools pools, Clock clock) {
        this.name = ClusterSettings.CLUSTER_NAME.get(settings);
        this.folder = folder;
        this.pools = pools;
        AppliedState applied = new AppliedState(settings);
        localNode = ClusterSettings.describeNode(settings, folder.nodeId(), "127.0.0.1", "127.0.0.1:0");
        coordination = new SingleNode(localNode, folder, applied, clock);
        nodeCalls = new NodeCalls(localNode.id(), pools, new NoRemoteNodes());
        service = new ClusterService(applied, coordination, nodeCalls, clock);
        localShards = new LocalShards(folder, configFolder, applied, service, pools, clock, _ -> Replication.NONE);
        shardCalls = new ShardCalls(nodeCalls, service, localShards, true);
    }

    /** Locks the data folder and reads the cluster state in it. */
    public static Cluster open(Settings settings, Path data, Path configFolder, ThreadPools pools, Clock clock) {
        if (!ClusterSettings.isSingleNode(settings)) {
            throw LarchException.notImplemented("a cluster of several nodes");
        }
        DataFolder folder = DataFolder.open(data);
        try {
            return new Cluster(settings, folder, configFolder, pools, clock);
        } catch (RuntimeException failure) {
            folder.close();
            throw failure;
        }
    }

    /** Begins to look for the master and to open shards. It waits for neither. */
    public void start() {
        service.start(pools);
        coordination.start(service);
    }

    public String name() {
        return name;
    }

    public ClusterNode localNode() {
        return localNode;
    }

    public boolean isSingleNode() {
        return true;
    }

    /** Where this node takes HTTP requests, as {@code host:port}; empty if it does not. */
    public String httpAddress() {
        return httpAddress;
    }

    public void setHttpAddress(String address) {
        httpAddress = address;
    }

    public DataFolder dataFolder() {
        return folder;
    }

    public ClusterService service() {
        return service;
    }

    public NodeCalls nodeCalls() {
        return nodeCalls;
    }

    public ShardCalls shardCalls() {
        return shardCalls;
    }

    public LocalShards localShards() {
        return localShards;
    }

    @Override
    public void close() {
        try (folder;
                coordination;
                localShards) {
            service.close();
        }
    }
}
