package dev.larch.node.indices;

import dev.larch.cluster.state.IndexKey;
import java.util.List;

/** The outcome of closing or blocking indices. It leaves out those that were closed or blocked already. */
public record ChangedIndices(Acknowledgement acknowledgement, List<IndexKey> indices) {}
