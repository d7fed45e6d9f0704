package dev.larch.server.dialect.v2;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.node.Node;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.ResolvedIndex;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The warmers of each index. Applications of that time put them as part of setting an index up, and some read them back.
 * They are not run on refresh: they filled field data and caches that Larch reads from disk or builds on first use.
 */
public final class WarmerStore {
    /** By index UUID. Those of a deleted index are dropped with the next change. */
    private static final String SECTION = "warmers";

    private final Indices indices;

    /** Removes the warmers that match a pattern, then adds the given ones. */
    record ChangeWarmers(List<String> indexUuids, List<String> removed, JsonObject added) {}

    public WarmerStore(Node node) {
        this.indices = node.indices();
        node.core().cluster().service().register(ChangeWarmers.class, WarmerStore::apply);
    }

    JsonObject of(String indexName) {
        ClusterState state = indices.state();
        IndexMetadata index = state.index(indexName);
        return index == null ? JsonObject.EMPTY : state.section(SECTION).getOrDefault(index.uuid(), JsonObject.EMPTY);
    }

    List<ResolvedIndex> resolve(IndexSelection selection, IndexAccess access) {
        return indices.resolve(selection, access);
    }

    boolean change(IndexSelection selection, List<String> removed, JsonObject added) {
        List<String> uuids = resolve(selection, IndexAccess.METADATA_WRITE).stream()
                .map(index -> index.metadata().uuid())
                .toList();
        return indices.submit(new ChangeWarmers(uuids, removed, added), ChangeTimeouts.DEFAULT);
    }

    private static ClusterState apply(ChangeWarmers change, ClusterState before) {
        ClusterState state = before;
        for (String uuid : change.indexUuids()) {
            JsonObject.Builder warmers = JsonObject.builder();
            before.section(SECTION)
                    .getOrDefault(uuid, JsonObject.EMPTY)
                    .forEach((name, warmer) ->
                            warmers.putIfPresent(name, Wildcards.matchesAny(change.removed(), name) ? null : warmer));
            state = state.withEntry(
                    SECTION, uuid, warmers.putAll(change.added()).build());
        }
        Set<String> living =
                state.indices().values().stream().map(IndexMetadata::uuid).collect(Collectors.toSet());
        for (String uuid : state.section(SECTION).keySet()) {
            state = living.contains(uuid) ? state : state.withEntry(SECTION, uuid, null);
        }
        return state;
    }
}
