package dev.larch.cluster;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.group.GroupFigures;
import dev.larch.cluster.log.LocalLogs;
import dev.larch.cluster.placement.PlacementSettings;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.transport.NetworkAddresses;
import dev.larch.cluster.transport.TransportStats;
import dev.larch.cluster.transport.TransportTls;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.indexing.ShardResources;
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
                    ClusterSettings.ALL,
                    NetworkAddresses.SETTINGS,
                    TransportTls.SETTINGS,
                    PlacementSettings.SETTINGS,
                    ShardResources.SETTINGS)
            .<Setting<?>>flatMap(List::stream)
            .toList();

    private final String name;
    private final DataFolder folder;
    private final ThreadPools pools;
    private final Closer closer;
    private final Topology topology;
    private final ClusterService service;
    private final LocalShards localShards;
    private final ShardCalls shardCalls;
    private volatile String httpAddress = "";

    private Cluster(
            Settings settings,
            Path data,
            Path configFolder,
            ThreadPools pools,
            Surroundings surroundings,
            Fabric fabric,
            Closer closer) {
        Clock clock = surroundings.clock();
        boolean alone = ClusterSettings.isSingleNode(settings);
        this.name = ClusterSettings.CLUSTER_NAME.get(settings);
        this.pools = pools;
        this.closer = closer;
        folder = closer.add(DataFolder.open(data, surroundings.random()));
        AppliedState applied = new AppliedState(settings, surroundings.scheduler());
        LocalLogs logs = new LocalLogs(surroundings.scheduler(), surroundings.random());
        topology = alone
                ? Alone.open(folder, applied, pools, logs, surroundings, closer)
                : AmongOthers.open(
                        closer.add(fabric.openNetwork(settings, configFolder, folder.nodeId(), pools)),
                        fabric,
                        folder,
                        applied,
                        pools,
                        surroundings,
                        closer);
        service = new ClusterService(topology.localNode(), applied, topology.coordination(), topology.calls(), clock);
        localShards = closer.add(new LocalShards(
                folder, configFolder, applied, service, pools, logs, clock, topology.replication(service)));
        shardCalls = new ShardCalls(topology.calls(), service, localShards, surroundings.random(), alone);
        closer.add(service);
        closer.onClose(topology::disconnect);
        closer.onClose(localShards::stopTakingWrites);
    }

    /** Locks the data folder, reads the cluster state in it, and binds the transport port if there is to be one. */
    public static Cluster open(
            Settings settings,
            Path data,
            Path configFolder,
            ThreadPools pools,
            Surroundings surroundings,
            Fabric fabric) {
        return Closer.build(closer -> new Cluster(settings, data, configFolder, pools, surroundings, fabric, closer));
    }

    /** Begins to look for the master and to open shards. It waits for neither. */
    public void start() {
        service.start(pools);
        topology.coordination().start(service);
    }

    public String name() {
        return name;
    }

    public ClusterNode localNode() {
        return topology.localNode();
    }

    public boolean isSingleNode() {
        return topology instanceof Alone;
    }

    public TransportStats transportStats() {
        return topology.transportStats();
    }

    public GroupFigures groupFigures() {
        return topology.groupFigures();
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
        return topology.calls();
    }

    public ShardCalls shardCalls() {
        return shardCalls;
    }

    public LocalShards localShards() {
        return localShards;
    }

    @Override
    public void close() {
        closer.close();
    }
}
