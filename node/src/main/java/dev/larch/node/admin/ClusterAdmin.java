package dev.larch.node.admin;

import dev.larch.common.settings.Setting;
import dev.larch.node.dangling.DanglingIndices;
import java.util.List;

/** What an operator asks of the cluster as a whole. */
public record ClusterAdmin(
        HealthChecks health,
        ClusterSettingChanges settings,
        Outages outages,
        Allocations allocations,
        VotingExclusions votingExclusions,
        DanglingIndices dangling) {
    public static final List<Setting<?>> SETTINGS = List.of(DiskWatcher.INTERVAL, ClusterSettingChanges.USER_METADATA);
}
