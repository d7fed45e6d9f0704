package dev.larch.cluster.placement;

import dev.larch.common.settings.Settings;

/**
 * What placement needs besides the cluster state.
 *
 * @param nodeSettings the leader's own settings, over which the cluster's are laid
 */
public record PlacementInputs(long nowMillis, Settings nodeSettings) {}
