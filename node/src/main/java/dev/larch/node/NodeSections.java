package dev.larch.node;

import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.VotingExclusion;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.repository.Registration;
import dev.larch.node.repository.RunningSnapshot;
import dev.larch.node.scripts.Scripts;
import dev.larch.node.templates.ComponentTemplate;
import dev.larch.node.templates.ComposableTemplate;
import dev.larch.node.templates.LegacyTemplate;
import java.util.List;

/** The sections that are shown, logged or put in snapshots, in the order in which they are shown. */
public final class NodeSections {
    private NodeSections() {}

    public static List<Section<?>> all() {
        return List.of(
                VotingExclusion.SECTION,
                LegacyTemplate.SECTION,
                ComposableTemplate.SECTION,
                ComponentTemplate.SECTION,
                Registration.SECTION,
                Scripts.SECTION,
                Ingest.SECTION,
                PersistentTask.SECTION,
                RunningSnapshot.SECTION);
    }
}
