package dev.larch.node.monitoring.nodes;

import dev.larch.cluster.call.Call;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Versions;
import dev.larch.index.shard.indexing.ShardResources;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.monitoring.machine.HostProbe;
import dev.larch.node.monitoring.machine.JvmProbe;
import dev.larch.search.aggs.AggregationTypes;
import java.util.Set;
import java.util.function.Supplier;

/** What does not change about nodes while they run. */
public final class NodeInformation {
    private final NodePoll poll;
    private final Settings settings;
    private final SettingCatalog catalog;
    private final ThreadPools pools;
    private final String clusterName;
    private final String nodeName;
    private final Supplier<String> httpAddress;

    /** The parts of a node's description. */
    public enum Part {
        SETTINGS,
        OS,
        PROCESS,
        JVM,
        THREAD_POOL,
        TRANSPORT,
        HTTP,
        PLUGINS,
        INGEST,
        AGGREGATIONS,
        INDICES
    }

    public NodeInformation(
            NodePoll poll,
            Settings settings,
            SettingCatalog catalog,
            ThreadPools pools,
            String clusterName,
            String nodeName,
            Supplier<String> httpAddress) {
        this.poll = poll;
        this.settings = settings;
        this.catalog = catalog;
        this.pools = pools;
        this.clusterName = clusterName;
        this.nodeName = nodeName;
        this.httpAddress = httpAddress;
        poll.answer(Describe.class, Pool.VIRTUAL, call -> describe(call.parts));
    }

    public NodeReports<NodeDescription> of(NodeTargets targets, Set<Part> parts) {
        return poll.ask(targets, new Describe(parts));
    }

    private NodeDescription describe(Set<Part> parts) {
        return new NodeDescription(
                Versions.API,
                Versions.LARCH,
                ProcessHandle.current().pid(),
                httpAddress.get(),
                pools.stats(),
                ShardResources.INDEX_BUFFER_SIZE.get(settings),
                parts.contains(Part.SETTINGS) ? shownSettings() : null,
                parts.contains(Part.OS) ? HostProbe.describeOs() : null,
                parts.contains(Part.JVM) ? JvmProbe.describe() : null,
                parts.contains(Part.INGEST) ? Ingest.processorTypes() : null,
                parts.contains(Part.AGGREGATIONS) ? AggregationTypes.valueTypes() : null);
    }

    private Settings shownSettings() {
        return catalog.withoutSecrets(settings)
                .with("cluster.name", clusterName)
                .with("node.name", nodeName)
                .with("client.type", "node");
    }

    private record Describe(Set<Part> parts) implements Call<NodeDescription> {
        @Override
        public String action() {
            return "cluster:monitor/nodes/info[n]";
        }
    }
}
