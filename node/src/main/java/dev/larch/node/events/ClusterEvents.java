package dev.larch.node.events;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Difference;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.SectionCatalog;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.text.Scalars;
import dev.larch.node.admin.Outage;
import dev.larch.node.repository.RunningSnapshot;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Logs each change of the cluster state that an operator would want to know of. Every node does so for itself. */
public final class ClusterEvents {
    private static final EventLog LOG = new EventLog(ClusterEvents.class);

    private final ClusterService service;
    private final String clusterName;
    private final SettingCatalog settings;
    private final SectionCatalog sections;
    private HealthStatus health = HealthStatus.GREEN;

    private ClusterEvents(
            ClusterService service, String clusterName, SettingCatalog settings, SectionCatalog sections) {
        this.service = service;
        this.clusterName = clusterName;
        this.settings = settings;
        this.sections = sections;
    }

    public static void follow(
            ClusterService service, String clusterName, SettingCatalog settings, SectionCatalog sections) {
        service.addListener(new ClusterEvents(service, clusterName, settings, sections)::changed);
    }

    @SuppressWarnings("ReferenceEquality")
    private void changed(ClusterState before, ClusterState after) {
        if (before.version() == 0) {
            health = ClusterHealth.of(after).status();
            LOG.info(
                    "Cluster [{}] has {} nodes and {} indices, and its health is {}",
                    clusterName,
                    after.nodes().size(),
                    after.indices().size(),
                    Scalars.nameOf(health));
            return;
        }
        LOG.debug("Applied version {} of the cluster state", after.version());
        // The master logs these itself, with the reason.
        if (!service.isMaster()) {
            Difference.between(before.nodes(), after.nodes(), (_, was, is) -> nodeChanged(was, is));
        }
        SettingEvents.log(LOG, "Persistent", before.persistentSettings(), after.persistentSettings(), this::isHidden);
        SettingEvents.log(LOG, "Transient", before.transientSettings(), after.transientSettings(), this::isHidden);
        sections.logChanges(before, after, (label, key, verb) -> LOG.info("{} [{}] was {}", label, key, verb));
        RunningSnapshot.SECTION.forEachChange(before, after, (_, was, is) -> snapshotChanged(was, is));
        IndexEvents.log(before, after);
        ShardEvents.log(before, after);
        if (before.routing() != after.routing() || before.nodes() != after.nodes()) {
            checkHealth(after);
        }
    }

    private boolean isHidden(String key) {
        Setting<?> setting = settings.find(key);
        return setting == null || setting.isSecret() || key.startsWith("cluster.metadata.");
    }

    private static void nodeChanged(@Nullable ClusterNode before, @Nullable ClusterNode after) {
        if (after == null) {
            ClusterNode gone = Objects.requireNonNull(before);
            LOG.info("Node [{}] has left; its id is {}", gone.name(), gone.id());
        } else {
            LOG.info("Node [{}] at {} has joined", after.name(), after.transportAddress());
        }
    }

    /** The state does not say how a snapshot ended; the master logs that. */
    private static void snapshotChanged(@Nullable RunningSnapshot before, @Nullable RunningSnapshot after) {
        if (before == null && after != null) {
            LOG.info("Snapshot {} has begun", after.label());
        }
    }

    private void checkHealth(ClusterState state) {
        ClusterHealth now = ClusterHealth.of(state);
        String was = Scalars.nameOf(health);
        if (now.status() == health) {
            return;
        }
        health = now.status();
        switch (health) {
            case GREEN -> LOG.info("Health has changed from {} to green", was);
            case YELLOW ->
                LOG.info(
                        "Health has changed from {} to yellow: {} copies are unassigned and {} are initializing",
                        was,
                        now.unassigned(),
                        now.initializing());
            case RED -> {
                Outage outage = Outage.firstIn(state);
                LOG.warn("Health has changed from {} to red: {}", was, outage == null ? "" : outage.explanation());
            }
        }
    }
}
