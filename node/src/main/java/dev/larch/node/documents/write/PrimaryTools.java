package dev.larch.node.documents.write;

import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.ingest.Ingest;
import dev.larch.script.ScriptEngine;

/** What the primary of a shard needs to turn requests into log entries. */
record PrimaryTools(NodeCore core, Indices indices, ScriptEngine scripts, Ingest ingest) {}
