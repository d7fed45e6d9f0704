package dev.larch.server.api.cat;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.monitoring.diagnosis.Witness;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The witnesses. They have a table of their own because clients take each row of {@code shards} for a copy. */
record WitnessTable(Names names) {
    Reply witnesses(Request request) {
        return new CatTable<Witness>()
                .column("index i idx", "index name", Witness::index)
                .column("shard s sh", "shard number", Witness::shard)
                .column("state st", "whether it votes", row -> row.state().name())
                .column("ip", "address of its node", ofNode(ClusterNode::host))
                .column("id", "id of its node", Witness::nodeId)
                .column("node n", "name of its node", ofNode(ClusterNode::name))
                .reply(request, () -> rows(request));
    }

    private static Function<Witness, @Nullable Object> ofNode(Function<ClusterNode, String> property) {
        return row -> row.node() instanceof ClusterNode present ? property.apply(present) : "-";
    }

    private List<Witness> rows(Request request) {
        ClusterState state = names.state();
        List<String> indices = names
                .resolver(state, IndexAccess.MONITOR)
                .resolve(CatParameters.indices(request, IndexOptions.STRICT_ALL))
                .stream()
                .map(ResolvedIndex::name)
                .toList();
        return Witness.of(state, indices);
    }
}
