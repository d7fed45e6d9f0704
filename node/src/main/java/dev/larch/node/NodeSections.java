package dev.larch.node;

import dev.larch.cluster.state.Section;
import dev.larch.cluster.state.SectionDisplay;
import dev.larch.cluster.state.VotingExclusion;
import dev.larch.common.json.JsonObject;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.repository.Registration;
import dev.larch.node.repository.RunningSnapshot;
import dev.larch.node.scripts.Scripts;
import dev.larch.node.templates.ComponentTemplate;
import dev.larch.node.templates.ComposableTemplate;
import dev.larch.node.templates.LegacyTemplate;
import java.util.List;

/** The sections that are shown, logged or put in snapshots, in the order in which they are shown. */
public final class NodeSections {
    private static final Section<JsonObject> TASK_ALLOCATIONS = Section.ofJson("persistent_task_allocations");
    private static final Section<JsonObject> TASKS = Section.ofJson("persistent_tasks")
            .shown(SectionDisplay.inMetadata(
                    "persistent_tasks",
                    contents -> JsonObject.of(
                                    "last_allocation_id",
                                    TASK_ALLOCATIONS
                                            .in(contents.state())
                                            .getOrDefault("last", JsonObject.EMPTY)
                                            .fields("allocation")
                                            .longValue("id", 0))
                            .with("tasks", contents.stored().values())));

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
                TASKS,
                RunningSnapshot.SECTION);
    }
}
