package dev.larch.node.admin;

import dev.larch.cluster.placement.DiskUsage;
import dev.larch.cluster.placement.PlacementSettings;
import dev.larch.cluster.placement.Watermark;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.unit.ByteSizes;
import dev.larch.node.access.Block;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks at this node's disk at intervals. It tells the cluster only when a watermark has been crossed or an index must
 * be blocked or released, so a disk with room causes no changes of the cluster state.
 */
public final class DiskWatcher implements AutoCloseable {
    static final Setting<Duration> INTERVAL = Setting.duration("cluster.info.update.interval", "30s")
            .dynamic()
            .describe("How often each node compares its disk with the watermarks; at least every second.");

    private static final Logger LOG = LoggerFactory.getLogger(DiskWatcher.class);
    private static final Duration SHORTEST_INTERVAL = Duration.ofSeconds(1);
    private static final DiskUsage ROOMY = new DiskUsage(Long.MAX_VALUE, Long.MAX_VALUE);

    private final ClusterService service;
    private final ThreadPools pools;
    private final Settings nodeSettings;
    private final Supplier<DiskUsage> disk;

    private @Nullable Future<?> next;
    private boolean closed;

    public DiskWatcher(ClusterService service, ThreadPools pools, Settings nodeSettings, Supplier<DiskUsage> disk) {
        this.service = service;
        this.pools = pools;
        this.nodeSettings = nodeSettings;
        this.disk = disk;
        service.register(
                ReportDisk.class, (report, state) -> withReport(state, report.nodeId(), report.usage(), nodeSettings));
        service.addListener((before, after) -> {
            if (!before.persistentSettings().equals(after.persistentSettings())
                    || !before.transientSettings().equals(after.transientSettings())) {
                schedule(Duration.ZERO);
            }
        });
        schedule(INTERVAL.get(nodeSettings));
    }

    private synchronized void schedule(Duration delay) {
        if (next != null) {
            next.cancel(false);
        }
        next = closed ? null : pools.schedule(delay, Pool.VIRTUAL, this::check);
    }

    private void check() {
        Duration interval = INTERVAL.get(service.settings());
        schedule(interval.compareTo(SHORTEST_INTERVAL) < 0 ? SHORTEST_INTERVAL : interval);
        ClusterState state = service.state();
        if (!service.localNode().holdsData() || service.masterId() == null) {
            return;
        }
        DiskUsage usage = disk.get();
        if (!withReport(state, service.localNode().id(), usage, nodeSettings).equals(state)) {
            LOG.info(
                    "The disk has {} free of {}; applying the watermarks",
                    ByteSizes.format(usage.freeBytes()),
                    ByteSizes.format(usage.totalBytes()));
            service.submit(new ReportDisk(service.localNode().id(), usage), ClusterService.DEFAULT_TIMEOUT);
        }
    }

    /** Records the usage if it passes other watermarks than the last, and blocks or releases the node's indices. */
    static ClusterState withReport(ClusterState state, String nodeId, DiskUsage usage, Settings nodeSettings) {
        Settings settings = nodeSettings.updatedWith(state.settings());
        if (!PlacementSettings.DISK_ENABLED.get(settings)) {
            return state;
        }
        Watermark high = PlacementSettings.HIGH_WATERMARK.get(settings);
        Watermark flood = PlacementSettings.FLOOD_STAGE.get(settings);
        DiskUsage last = reported(state, nodeId);
        boolean crossed = Stream.of(PlacementSettings.LOW_WATERMARK.get(settings), high, flood)
                .anyMatch(watermark -> watermark.isExceededBy(usage) != watermark.isExceededBy(last));
        ClusterState recorded = crossed ? usage.recordIn(state, nodeId) : state;
        ClusterState changed = recorded;
        Block block = Block.READ_ONLY_ALLOW_DELETE;
        for (IndexMetadata index : state.indices().values()) {
            Set<String> holders = holders(state, index);
            boolean blocked = block.isSetIn(index.settings());
            if (holders.contains(nodeId) && !blocked && flood.isExceededBy(usage)) {
                changed = changed.withIndex(index.withSettings(index.settings().with(block.key(), true)));
            } else if (holders.contains(nodeId)
                    && blocked
                    && holders.stream().noneMatch(holder -> high.isExceededBy(reported(recorded, holder)))) {
                changed = changed.withIndex(index.withSettings(index.settings().with(block.key(), null)));
            }
        }
        return changed;
    }

    private static DiskUsage reported(ClusterState state, String nodeId) {
        return Objects.requireNonNullElse(DiskUsage.reportedBy(state, nodeId), ROOMY);
    }

    private static Set<String> holders(ClusterState state, IndexMetadata index) {
        return state.routingOf(index.name()).shards().stream()
                .flatMap(shard -> shard.copies().stream())
                .filter(CopyRouting::isAssigned)
                .map(CopyRouting::assignedNode)
                .collect(Collectors.toSet());
    }

    @Override
    public synchronized void close() {
        closed = true;
        schedule(Duration.ZERO);
    }

    private record ReportDisk(String nodeId, DiskUsage usage) {}
}
