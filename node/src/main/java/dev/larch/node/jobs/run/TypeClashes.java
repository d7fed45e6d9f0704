package dev.larch.node.jobs.run;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.jobs.feed.DocumentFeed;
import dev.larch.node.jobs.progress.SourceShard;
import dev.larch.node.jobs.spec.JobSource;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.jobs.walk.SourceDocument;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Stops a reindex before documents of different types with one id overwrite each other in an index of one type. It asks
 * the source for such twins of each batch, so it holds no ids and needs no checkpoint. One thread at a time uses it.
 */
final class TypeClashes {
    private final JobFeeds feeds;
    private final ThreadPools pools;
    private final JobSpec spec;
    private final DocumentTransform transform;
    private final boolean overwrites;
    /**
     * Those that the source is known to have. While there is one, nothing needs to be asked. A scroll has one slice and
     * starts over after a crash, so its types can be learnt as they come. A walk's slice does not see what the others
     * write, or what an earlier run wrote, so it begins with the types of its shards.
     */
    private final Set<String> types = new HashSet<>();

    TypeClashes(
            JobFeeds feeds, ThreadPools pools, JobSpec spec, DocumentTransform transform, List<SourceShard> shards) {
        this.feeds = feeds;
        this.pools = pools;
        this.spec = spec;
        this.transform = transform;
        this.overwrites = spec.destination() != null && !spec.destination().createOnly();
        if (overwrites) {
            types.addAll(feeds.typesOf(spec.source(), shards));
        }
    }

    void refuseIn(List<DocumentTransform.Change> batch) {
        if (!overwrites) {
            return;
        }
        List<DocumentTransform.Change> merged =
                batch.stream().filter(DocumentTransform.Change::mergesType).toList();
        merged.forEach(change -> types.add(change.read().type()));
        if (merged.isEmpty() || types.size() < 2) {
            return;
        }
        Map<String, List<DocumentTransform.Change>> byId = merged.stream()
                .collect(Collectors.groupingBy(change -> change.read().id()));
        JobSource twins = spec.source().narrowedBy(twinsOf(merged));
        try (DocumentFeed feed = feeds.scroll(twins, _ -> true, List.of())) {
            for (List<SourceDocument> found = next(feed); !found.isEmpty(); found = next(feed)) {
                List<SourceDocument> documents = found;
                for (DocumentTransform.Change twin : pools.call(Pool.SEARCH, () -> transform.apply(documents))) {
                    byId.getOrDefault(twin.read().id(), List.of()).forEach(change -> refuseIfSamePlace(change, twin));
                }
            }
        }
    }

    private List<SourceDocument> next(DocumentFeed feed) {
        return Objects.requireNonNull(feed.next(spec.source().batchSize())).documents();
    }

    /** The documents that have one of these ids under another type. */
    private static JsonObject twinsOf(List<DocumentTransform.Change> changes) {
        Map<String, List<String>> idsByType = changes.stream()
                .map(DocumentTransform.Change::read)
                .collect(Collectors.groupingBy(
                        SourceDocument::type, Collectors.mapping(SourceDocument::id, Collectors.toList())));
        List<JsonObject> clauses = new ArrayList<>();
        idsByType.forEach((type, ids) -> {
            JsonObject sameId = JsonObject.of("ids", JsonObject.of("values", ids));
            JsonObject sameType = JsonObject.of("term", JsonObject.of(MetaFields.TYPE, type));
            clauses.add(JsonObject.of("bool", JsonObject.of("must", sameId).with("must_not", sameType)));
        });
        return JsonObject.of("bool", JsonObject.of("should", clauses));
    }

    private static void refuseIfSamePlace(DocumentTransform.Change change, DocumentTransform.Change twin) {
        WriteRequest write = change.write();
        if (twin.write().action().hasSource()
                && !twin.read().type().equals(change.read().type())
                && twin.write().index().equals(write.index())
                && Objects.equals(twin.write().id(), write.id())) {
            throw LarchException.illegalArgument("the documents "
                    + change.read().name() + " and " + twin.read().name()
                    + " would overwrite each other in [" + write.index() + "], which has one type. Copy each type to an"
                    + " index of its own, have a script change [ctx._id], or set [dest.type] to merge them anyway");
        }
    }
}
