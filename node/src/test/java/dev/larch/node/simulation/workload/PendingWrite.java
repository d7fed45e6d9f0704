package dev.larch.node.simulation.workload;

import dev.larch.index.shard.entry.WriteResult;
import java.util.function.Consumer;

/** A write, and who is to hear how it ended. */
record PendingWrite(Writes.Labelled write, Consumer<WriteResult> onResult) {}
