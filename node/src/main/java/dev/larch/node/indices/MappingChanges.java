package dev.larch.node.indices;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import java.util.List;

/** Changes mappings. Each update is merged on the master, so two shards never disagree on the type of a field. */
final class MappingChanges {
    private final ClusterService service;
    private final Indices indices;

    MappingChanges(ClusterService service, Indices indices) {
        this.service = service;
        this.indices = indices;
        service.register(PutMapping.class, this::apply);
    }

    IndexMetadata addDynamic(IndexMetadata index, String type, JsonObject update) {
        IndexKey key = IndexKey.of(index);
        return key.in(service.submit(new PutMapping(List.of(key), type, update, true), ClusterService.DEFAULT_TIMEOUT));
    }

    boolean merge(
            IndexSelection selection, String type, JsonObject update, boolean writeIndexOnly, ChangeTimeouts timeouts) {
        IndexResolver resolver = indices.resolver(indices.state(), IndexAccess.METADATA_WRITE);
        List<IndexKey> keys = resolver.resolve(selection).stream()
                .filter(index -> !writeIndexOnly || isWriteIndex(index, selection, resolver.aliases()))
                .map(ResolvedIndex::key)
                .toList();
        return indices.submit(new PutMapping(keys, type, update, false), timeouts);
    }

    private static boolean isWriteIndex(ResolvedIndex index, IndexSelection selection, AliasTable aliases) {
        return index.aliases().isEmpty()
                || selection.expressions().contains(index.name())
                || index.aliases().stream()
                        .anyMatch(
                                alias -> aliases.requireWriteIndex(alias).name().equals(index.name()));
    }

    private ClusterState apply(PutMapping change, ClusterState state) {
        ClusterState changed = state;
        for (IndexKey key : change.indices()) {
            IndexMetadata index = key.in(state);
            IndexSchema schema = indices.pendingSchemaOf(index);
            IndexSchema merged = change.dynamic()
                    ? schema.mergeDynamic(change.type(), change.update())
                    : schema.merge(change.type(), change.update());
            IndexCreation.checkPartitioned(index, merged.mapping());
            changed = changed.withIndex(index.withMappings(merged.mapping().toJson()));
        }
        return changed;
    }

    private record PutMapping(List<IndexKey> indices, String type, JsonObject update, boolean dynamic) {}
}
