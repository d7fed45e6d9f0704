package dev.larch.node.names;

import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * An index that a selection reaches, with what the aliases on the way to it add.
 *
 * @param filters a document is visible if any of them matches; none means that all are
 * @param aliasRouting the routing values of the aliases; none means all shards
 * @param aliases the aliases through which the index was reached
 */
public record ResolvedIndex(
        IndexMetadata metadata, List<JsonObject> filters, Set<String> aliasRouting, List<String> aliases) {
    static ResolvedIndex direct(IndexMetadata metadata) {
        return new ResolvedIndex(metadata, List.of(), Set.of(), List.of());
    }

    public static List<ShardId> shardsOf(IndexMetadata index) {
        return IntStream.range(0, index.numberOfShards())
                .mapToObj(number -> new ShardId(index.name(), index.uuid(), number))
                .toList();
    }

    public String name() {
        return metadata.name();
    }

    public IndexKey key() {
        return IndexKey.of(metadata);
    }

    public List<ShardId> shards() {
        return shardsOf(metadata);
    }

    /** The routing values to search, given the request's own; none means all shards. */
    public Set<String> routing(Collection<String> requested) {
        if (requested.isEmpty()) {
            return aliasRouting;
        }
        Set<String> values = new HashSet<>(requested);
        if (!aliasRouting.isEmpty()) {
            values.retainAll(aliasRouting);
        }
        return values;
    }
}
