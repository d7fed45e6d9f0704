package dev.larch.node.admin;

import dev.larch.common.settings.Setting;
import dev.larch.node.core.NodeCore;
import dev.larch.node.dangling.DanglingIndices;
import dev.larch.node.indices.Indices;
import java.util.List;

/** What an operator asks of the cluster as a whole. */
public final class ClusterAdmin implements AutoCloseable {
    public static final List<Setting<?>> SETTINGS = List.of(DiskWatcher.INTERVAL, ClusterSettingChanges.USER_METADATA);

    private final HealthChecks health;
    private final ClusterSettingChanges settings;
    private final Outages outages;
    private final Allocations allocations;
    private final VotingExclusions votingExclusions;
    private final DanglingIndices dangling;
    private final DiskWatcher diskWatcher;

    public ClusterAdmin(NodeCore core, Indices indices) {
        health = new HealthChecks(core, indices);
        settings = new ClusterSettingChanges(core, indices);
        outages = new Outages(core);
        allocations = new Allocations(core, indices, outages);
        votingExclusions = new VotingExclusions(core);
        dangling = new DanglingIndices(core, indices);
        diskWatcher = new DiskWatcher(core);
    }

    public HealthChecks health() {
        return health;
    }

    public ClusterSettingChanges settings() {
        return settings;
    }

    public Outages outages() {
        return outages;
    }

    public Allocations allocations() {
        return allocations;
    }

    public DanglingIndices dangling() {
        return dangling;
    }

    public VotingExclusions votingExclusions() {
        return votingExclusions;
    }

    @Override
    public void close() {
        diskWatcher.close();
    }
}
