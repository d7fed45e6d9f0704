package dev.larch.node.jobs.spec;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.names.IndexSelection;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which documents a job reads.
 *
 * @param preference as a search takes it; it can leave shards out
 * @param slice the manual slice, as a search takes it
 * @param terminateAfter the most documents to take from a shard; 0 for all
 * @param keepAlive how long a shard holds its view of the documents while the job does not read
 */
public record JobSource(
        IndexSelection indices,
        List<String> types,
        List<String> routing,
        @Nullable String preference,
        JsonObject query,
        SourceFilter filter,
        @Nullable Json sort,
        @Nullable JsonObject slice,
        int terminateAfter,
        int batchSize,
        Duration keepAlive,
        @Nullable RemoteServer remote) {

    /** The search that starts a scroll over these documents. */
    public JsonObject searchBody() {
        return JsonObject.builder()
                .put("query", query)
                .put("size", batchSize)
                .put("version", true)
                .put("_source", true)
                .putIfPresent("slice", slice)
                .putIfPresent("sort", sort)
                .putIfPresent("terminate_after", terminateAfter > 0 ? terminateAfter : null)
                .build();
    }

    /** The same documents, as far as they match a second query too, unsorted, unsliced and unlimited. */
    public JobSource narrowedBy(JsonObject second) {
        // Servers before 2.0 have no filter clause.
        JsonObject both = JsonObject.of("bool", JsonObject.of("must", List.of(query, second)));
        return new JobSource(
                indices, types, routing, preference, both, filter, null, null, 0, batchSize, keepAlive, remote);
    }

    /** Whether the request names types, and so leaves out the others. {@code _doc} names an index's only type too. */
    public boolean leavesOutTypesOf(Mapping mapping) {
        return !types.isEmpty()
                && !types.contains(MetaFields.ALL)
                && !(mapping.isSingleType() && types.contains(DocumentKey.DEFAULT_TYPE));
    }

    /** Whether the documents come from a scroll, whose place cannot be checkpointed, and not from a walk. */
    public boolean isScrolled() {
        return sort != null || remote != null;
    }
}
