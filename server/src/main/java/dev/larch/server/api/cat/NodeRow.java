package dev.larch.server.api.cat;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.machine.DiskFigures;
import dev.larch.node.monitoring.machine.JvmFigures;
import dev.larch.node.monitoring.machine.OsFigures;
import dev.larch.node.monitoring.nodes.NodeDescription;
import dev.larch.node.monitoring.nodes.NodeFigures;
import dev.larch.server.rest.Request;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A node with its statistics, and the name of the pool, field or attribute that the row is about.
 *
 * @param info null if the node did not describe itself
 */
record NodeRow(
        ClusterNode node, NodeFigures stats, @Nullable NodeDescription info, String subject) {
    private static final int SHORT_ID = 4;

    NodeRow about(String other) {
        return new NodeRow(node, stats, info, other);
    }

    ShardFigures shards() {
        return stats.requireCopies().total();
    }

    DiskFigures.Space disk() {
        return stats.requireDisk().space();
    }

    JvmFigures.Memory heap() {
        return stats.requireJvm().heap();
    }

    OsFigures.Memory memory() {
        return stats.requireOs().memory();
    }

    static Function<NodeRow, @Nullable Object> described(Function<NodeDescription, Object> cell) {
        return row -> row.info == null ? null : cell.apply(row.info);
    }

    static Function<NodeRow, @Nullable Object> size(ToLongFunction<NodeRow> bytes) {
        return row -> Cells.bytes(bytes.applyAsLong(row));
    }

    static Function<NodeRow, @Nullable Object> id(Request request) {
        return row -> request.get(CatParameters.FULL_ID)
                ? row.node.id()
                : row.node.id().substring(0, SHORT_ID);
    }

    static String port(ClusterNode node) {
        return node.transportAddress().substring(node.transportAddress().lastIndexOf(':') + 1);
    }
}
