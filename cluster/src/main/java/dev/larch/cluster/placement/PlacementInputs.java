package dev.larch.cluster.placement;

import dev.larch.common.settings.Settings;
import java.util.Map;

/**
 * What placement needs besides the cluster state.
 *
 * @param nodeSettings the leader's own settings, over which the cluster's are laid
 * @param disks by node id; a node without an entry is taken to have room
 */
public record PlacementInputs(long nowMillis, Settings nodeSettings, Map<String, DiskUsage> disks) {}
