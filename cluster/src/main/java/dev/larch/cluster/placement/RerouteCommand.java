package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An operator's order about one shard copy.
 *
 * @param node the id or name of the node that has the copy, or that is to get it
 * @param toNode for a move, where to
 * @param confirmed {@code allow_primary} for a cancellation, and {@code accept_data_loss} for a forced primary
 */
public record RerouteCommand(
        Kind kind,
        String index,
        int shard,
        String node,
        @Nullable String toNode,
        boolean confirmed) {
    /** The commands. */
    public enum Kind {
        MOVE,
        CANCEL,
        ALLOCATE_REPLICA,
        ALLOCATE_STALE_PRIMARY,
        ALLOCATE_EMPTY_PRIMARY
    }

    public static RerouteCommand parse(Json json) {
        JsonObject command = json.asObject("commands");
        if (command.size() != 1) {
            throw LarchException.parsing("each entry of [commands] must hold exactly one command");
        }
        String name = command.keys().iterator().next();
        Kind kind = Scalars.parseChoice(Kind.class, name, "command");
        JsonFields fields = command.object(name).fields(name);
        String confirmation = confirmationKey(kind);
        RerouteCommand parsed = new RerouteCommand(
                kind,
                fields.requiredString("index"),
                fields.required("shard").asInt("shard"),
                fields.requiredString(kind == Kind.MOVE ? "from_node" : "node"),
                kind == Kind.MOVE ? fields.requiredString("to_node") : null,
                confirmation != null && fields.bool(confirmation, false));
        fields.finish();
        return parsed;
    }

    private static @Nullable String confirmationKey(Kind kind) {
        return switch (kind) {
            case MOVE, ALLOCATE_REPLICA -> null;
            case CANCEL -> "allow_primary";
            case ALLOCATE_STALE_PRIMARY, ALLOCATE_EMPTY_PRIMARY -> "accept_data_loss";
        };
    }

    /** The one node that has this id, name or host. */
    public static ClusterNode findNode(ClusterState state, String idOrName) {
        List<ClusterNode> found = state.nodes().values().stream()
                .filter(node -> node.id().equals(idOrName)
                        || Wildcards.matches(idOrName, node.name())
                        || node.host().equals(idOrName))
                .toList();
        if (found.size() != 1) {
            throw LarchException.illegalArgument(
                    found.isEmpty()
                            ? "failed to resolve [" + idOrName + "], no matching nodes"
                            : "resolved [" + idOrName + "] into [" + found.size()
                                    + "] nodes, where expected to be resolved to a single node");
        }
        return found.getFirst();
    }

    String label() {
        return "[" + index + "][" + shard + "]";
    }

    JsonObject parameters() {
        JsonObject.Builder json = JsonObject.builder()
                .put("index", index)
                .put("shard", shard)
                .put(kind == Kind.MOVE ? "from_node" : "node", node)
                .putIfPresent("to_node", toNode);
        String confirmation = confirmationKey(kind);
        return (confirmation == null ? json : json.put(confirmation, confirmed)).build();
    }
}
