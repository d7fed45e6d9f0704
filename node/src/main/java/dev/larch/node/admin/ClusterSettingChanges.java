package dev.larch.node.admin;

import dev.larch.cluster.placement.PlacementSettings;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import java.util.stream.Stream;

/** Changes the persistent and transient settings of the cluster. */
public final class ClusterSettingChanges {

    private final ClusterService service;
    private final SettingCatalog catalog;
    private final Settings nodeSettings;
    static final Setting<String> USER_METADATA = Setting.text("cluster.metadata.*", "")
            .dynamic()
            .describe("Notes that users keep with the cluster; Larch does not read them.");

    public ClusterSettingChanges(ClusterService service, SettingCatalog catalog, Settings nodeSettings) {
        this.service = service;
        this.catalog = catalog;
        this.nodeSettings = nodeSettings;
        service.register(ClusterUpdateSettings.class, this::apply);
    }

    /** A null resets its key, which may be a pattern. */
    public boolean update(Settings persistent, Settings temporary, ChangeTimeouts timeouts) {
        if (persistent.isEmpty() && temporary.isEmpty()) {
            throw LarchException.validation("no settings to update");
        }
        check("persistent", persistent, service.state().persistentSettings());
        check("transient", temporary, service.state().transientSettings());
        return service.change(new ClusterUpdateSettings(persistent, temporary), timeouts);
    }

    /** The default of each setting that the cluster does not set; where this node sets it, that value. */
    public Settings defaults() {
        Settings ofCluster = service.state().settings();
        Settings ofNode = catalog.withoutSecrets(nodeSettings);
        return catalog.defaults(ofNode).updatedWith(ofNode).filter(key -> !ofCluster.has(key));
    }

    private void check(String scope, Settings update, Settings current) {
        for (String key : update.keys()) {
            if (update.has(key) || !(Wildcards.isPattern(key) || current.has(key))) {
                Setting<?> setting = catalog.find(key);
                if (setting == null || !setting.isDynamic()) {
                    throw LarchException.illegalArgument(scope + " setting [" + key + "], "
                            + (setting == null ? "not recognized" : "not dynamically updateable"));
                }
                setting.get(update, key);
            }
        }
    }

    private ClusterState apply(ClusterUpdateSettings change, ClusterState state) {
        boolean onlyBlocks = Stream.concat(change.persistent().keys().stream(), change.temporary().keys().stream())
                .allMatch(key -> Block.OF_CLUSTER.stream().anyMatch(block -> Wildcards.matches(key, block.key())));
        if (!onlyBlocks) {
            Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        }
        ClusterState changed = state.withSettings(
                state.persistentSettings().updatedWith(change.persistent()),
                state.transientSettings().updatedWith(change.temporary()));
        PlacementSettings.validate(nodeSettings.updatedWith(changed.settings()));
        return changed;
    }

    private record ClusterUpdateSettings(Settings persistent, Settings temporary) {}
}
