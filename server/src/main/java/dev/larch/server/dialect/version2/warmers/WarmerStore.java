package dev.larch.server.dialect.version2.warmers;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.Section;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The warmers of each index. Applications of that time put them as part of setting an index up, and some read them back.
 * They are not run on refresh: they filled field data and caches that Larch reads from disk or builds on first use.
 */
public final class WarmerStore {
    /** By index UUID, and then by name. Those of a deleted index are dropped with the next change. */
    private static final Section<JsonObject> SECTION = Section.ofJson("warmers");

    private final ClusterService cluster;
    private final Names names;

    /** Removes the warmers that match a pattern, then adds the given ones. */
    record ChangeWarmers(List<String> indexUuids, List<String> removed, JsonObject added) {}

    public WarmerStore(ClusterService cluster, Names names) {
        this.cluster = cluster;
        this.names = names;
        cluster.register(ChangeWarmers.class, WarmerStore::apply);
    }

    public JsonObject of(String indexName) {
        ClusterState state = cluster.state();
        IndexMetadata index = state.index(indexName);
        return index == null ? JsonObject.EMPTY : SECTION.in(state).getOrDefault(index.uuid(), JsonObject.EMPTY);
    }

    List<ResolvedIndex> resolve(IndexSelection selection, IndexAccess access) {
        return names.resolve(selection, access);
    }

    public boolean change(IndexSelection selection, List<String> removed, JsonObject added) {
        List<String> uuids = resolve(selection, IndexAccess.METADATA_WRITE).stream()
                .map(index -> index.metadata().uuid())
                .toList();
        return cluster.change(new ChangeWarmers(uuids, removed, added), ChangeTimeouts.DEFAULT);
    }

    private static ClusterState apply(ChangeWarmers change, ClusterState before) {
        ClusterState state = before;
        for (String uuid : change.indexUuids()) {
            JsonObject.Builder warmers = JsonObject.builder();
            SECTION.in(before)
                    .getOrDefault(uuid, JsonObject.EMPTY)
                    .forEach((name, warmer) ->
                            warmers.putIfPresent(name, Wildcards.matchesAny(change.removed(), name) ? null : warmer));
            state = SECTION.put(state, uuid, warmers.putAll(change.added()).build());
        }
        return withoutDeletedIndices(state);
    }

    private static ClusterState withoutDeletedIndices(ClusterState state) {
        Set<String> living =
                state.indices().values().stream().map(IndexMetadata::uuid).collect(Collectors.toSet());
        return SECTION.removeKeys(state, uuid -> !living.contains(uuid));
    }
}
