package dev.larch.node.jobs.run;

import dev.larch.node.core.NodeCore;
import dev.larch.node.documents.Documents;
import dev.larch.node.indices.Indices;
import dev.larch.node.lifecycle.ShardUpkeep;
import dev.larch.node.search.Searches;
import dev.larch.node.tasks.TaskRegistry;
import dev.larch.script.ScriptEngine;

/** The features of a node that jobs work through. */
public record JobServices(
        NodeCore core,
        TaskRegistry tasks,
        ScriptEngine scripts,
        Indices indices,
        ShardUpkeep upkeep,
        Documents documents,
        Searches searches) {}
