package dev.larch.node.lifecycle;

import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;

/** The operations that change an index after it was created, or make one index from another. */
public record IndexManagement(
        IndexStates states,
        IndexSettingChanges settings,
        AliasChanges aliases,
        TemplateChanges templates,
        ShardUpkeep upkeep,
        Rollovers rollovers,
        Resizes resizes) {
    /** Builds the operations and registers their changes and calls with the cluster. */
    public static IndexManagement of(NodeCore core, Indices indices) {
        ShardUpkeep upkeep = new ShardUpkeep(core, indices);
        IndexStates states = new IndexStates(core, indices, upkeep);
        return new IndexManagement(
                states,
                new IndexSettingChanges(core, indices),
                new AliasChanges(core, indices),
                new TemplateChanges(core, indices),
                upkeep,
                new Rollovers(core, indices, upkeep),
                new Resizes(core, indices));
    }
}
