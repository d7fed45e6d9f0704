package dev.larch.node;

import dev.larch.node.aliases.AliasChanges;
import dev.larch.node.indices.IndexSettingChanges;
import dev.larch.node.indices.IndexStates;
import dev.larch.node.resize.Resizes;
import dev.larch.node.rollover.Rollovers;
import dev.larch.node.templates.TemplateChanges;
import dev.larch.node.upkeep.ShardUpkeep;

/** The operations that change an index after it was created, or make one index from another. */
public record IndexManagement(
        IndexStates states,
        IndexSettingChanges settings,
        AliasChanges aliases,
        TemplateChanges templates,
        ShardUpkeep upkeep,
        Rollovers rollovers,
        Resizes resizes) {}
