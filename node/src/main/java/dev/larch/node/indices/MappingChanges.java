package dev.larch.node.indices;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexResolver;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import java.util.List;
import java.util.function.Function;

/** Changes mappings. Each update is merged on the master, so two shards never disagree on the type of a field. */
final class MappingChanges {
    private final ClusterService service;
    private final Names names;
    private final Function<IndexMetadata, IndexSchema> pendingSchemas;

    MappingChanges(ClusterService service, Names names, Function<IndexMetadata, IndexSchema> pendingSchemas) {
        this.service = service;
        this.names = names;
        this.pendingSchemas = pendingSchemas;
        service.register(PutMapping.class, this::apply);
    }

    IndexMetadata addDynamic(IndexMetadata index, String type, JsonObject update) {
        IndexKey key = IndexKey.of(index);
        return key.in(service.submit(new PutMapping(List.of(key), type, update, true), ClusterService.DEFAULT_TIMEOUT));
    }

    boolean merge(
            IndexSelection selection, String type, JsonObject update, boolean writeIndexOnly, ChangeTimeouts timeouts) {
        IndexResolver resolver = names.resolver(names.state(), IndexAccess.METADATA_WRITE);
        List<ResolvedIndex> selected =
                writeIndexOnly ? resolver.resolveWriteIndices(selection) : resolver.resolve(selection);
        List<IndexKey> keys = selected.stream().map(ResolvedIndex::key).toList();
        return service.change(new PutMapping(keys, type, update, false), timeouts);
    }

    private ClusterState apply(PutMapping change, ClusterState state) {
        ClusterState changed = state;
        for (IndexKey key : change.indices()) {
            IndexMetadata index = key.in(state);
            IndexSchema schema = pendingSchemas.apply(index);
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
