package dev.larch.node.snapshots;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.SectionCatalog;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;

/** What a snapshot holds besides indices: the persistent settings but for secret ones, and the sections that ask for it. */
public final class GlobalState {
    private final SettingCatalog settings;
    private final SectionCatalog sections;

    public GlobalState(SettingCatalog settings, SectionCatalog sections) {
        this.settings = settings;
        this.sections = sections;
    }

    ClusterState takeFrom(ClusterState state) {
        Settings persistent = settings.withoutSecrets(state.persistentSettings());
        return sections.copySnapshotSections(state, ClusterState.EMPTY.withSettings(persistent, Settings.EMPTY));
    }

    /** Templates, pipelines and scripts replace their namesakes; the persistent settings replace all but the secret ones. */
    ClusterState restoreInto(ClusterState state, ClusterState stored) {
        Settings shown = settings.withoutSecrets(state.persistentSettings());
        Settings persistent = state.persistentSettings()
                .filter(key -> !shown.has(key))
                .updatedWith(stored.persistentSettings().filter(key -> settings.find(key) != null));
        settings.validate(persistent);
        return sections.copySnapshotSections(stored, state.withSettings(persistent, state.transientSettings()));
    }
}
