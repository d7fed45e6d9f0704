package dev.larch.node.jobs.run;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.indices.Indices;
import dev.larch.node.jobs.progress.SourceShard;
import dev.larch.node.jobs.spec.JobSource;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.search.Searches;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.request.ScrollSlice;
import dev.larch.search.request.SearchRequest;
import java.util.ArrayList;
import java.util.List;

/** Says which shards a job reads, and which documents of each. */
public final class SourceQueries {
    private final ClusterService service;
    private final Names names;
    private final Indices indices;
    private final Searches searches;

    public SourceQueries(ClusterService service, Names names, Indices indices, Searches searches) {
        this.service = service;
        this.names = names;
        this.indices = indices;
        this.searches = searches;
    }

    /** None for a remote source. */
    List<ResolvedIndex> indicesOf(JobSource source) {
        return source.remote() != null ? List.of() : names.resolve(source.indices(), IndexAccess.READ);
    }

    /** Fails unless the shard's index is still the same, and the job's user may still read it. */
    void requireReadable(ShardId shard) {
        service.state().requireIndex(shard.indexName(), shard.indexUuid());
        names.resolveForRead(shard.indexName());
    }

    QuerySpec queryFor(JobSource source, SourceShard shard) {
        List<JsonObject> filters = new ArrayList<>(List.of(source.query()));
        if (!shard.filters().isEmpty()) {
            filters.add(JsonObject.of("bool", JsonObject.of("should", shard.filters())));
        }
        IndexMetadata index =
                service.state().requireIndex(shard.id().indexName(), shard.id().indexUuid());
        if (source.leavesOutTypesOf(indices.schemaOf(index).mapping())) {
            filters.add(JsonObject.of("terms", JsonObject.of(MetaFields.TYPE, source.types())));
        }
        Json query = JsonObject.of("bool", JsonObject.of("filter", filters));
        QuerySpec parsed = searches.parseQuery(IndexSelection.of(shard.id().indexName()), query);
        ScrollSlice slice = SearchRequest.parse(JsonObject.builder()
                        .putIfPresent("slice", source.slice())
                        .build())
                .slice();
        return slice == null ? parsed : new ManualSlice(parsed, slice);
    }
}
