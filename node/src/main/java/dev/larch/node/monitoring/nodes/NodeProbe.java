package dev.larch.node.monitoring.nodes;

import dev.larch.cluster.service.ClusterService;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.StatsScope;
import dev.larch.node.monitoring.indices.ShardProbe;
import dev.larch.node.monitoring.machine.HostProbe;
import dev.larch.node.monitoring.machine.HotThreads;
import dev.larch.node.monitoring.machine.JvmProbe;
import dev.larch.node.scripts.Scripts;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Set;
import java.util.function.Supplier;

/** Measures this node. Each section is read when it is asked for; nothing is sampled in the background. */
public final class NodeProbe {
    private final ClusterService service;
    private final Path dataFolder;
    private final Clock clock;
    private final ShardProbe shards;
    private final Supplier<Traffic> traffic;
    private final Scripts scripts;
    private final Ingest ingest;

    public NodeProbe(
            ClusterService service,
            Path dataFolder,
            Clock clock,
            ShardProbe shards,
            Supplier<Traffic> traffic,
            Scripts scripts,
            Ingest ingest) {
        this.service = service;
        this.dataFolder = dataFolder;
        this.clock = clock;
        this.shards = shards;
        this.traffic = traffic;
        this.scripts = scripts;
        this.ingest = ingest;
    }

    NodeFigures measure(Set<NodeMetric> metrics, StatsScope scope, Breakdown breakdown) {
        return new NodeFigures(
                clock.millis(),
                traffic.get(),
                scripts.stats(),
                metrics.contains(NodeMetric.INDICES) ? shards.measureAll(scope, breakdown) : null,
                metrics.contains(NodeMetric.OS) ? HostProbe.os() : null,
                metrics.contains(NodeMetric.PROCESS) ? HostProbe.process() : null,
                metrics.contains(NodeMetric.JVM) ? JvmProbe.figures() : null,
                metrics.contains(NodeMetric.FS) ? HostProbe.disk(dataFolder) : null,
                metrics.contains(NodeMetric.INGEST) ? ingest.stats() : null,
                metrics.contains(NodeMetric.DISCOVERY) ? Integer.valueOf(pendingChanges()) : null);
    }

    private int pendingChanges() {
        return service.isMaster() ? service.pendingTasks().size() : 0;
    }

    HotThreads.Findings hotThreads(HotThreads wanted) {
        return wanted.sample(clock.millis());
    }
}
