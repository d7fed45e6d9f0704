package dev.larch.node.jobs.run;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.jobs.feed.DocumentFeed;
import dev.larch.node.jobs.walk.SourceDocument;
import java.util.List;
import java.util.Optional;

/** Reads the batches of one slice, and turns their documents into writes. One thread at a time uses it. */
final class SliceReader implements AutoCloseable {
    /** A batch and its writes, which are fewer than its documents if a script leaves some alone. */
    record Prepared(DocumentFeed.Batch batch, List<WriteRequest> writes) {}

    private final DocumentFeed feed;
    private final DocumentTransform transform;
    private final TypeClashes clashes;
    private final ThreadPools pools;

    SliceReader(DocumentFeed feed, DocumentTransform transform, TypeClashes clashes, ThreadPools pools) {
        this.feed = feed;
        this.transform = transform;
        this.clashes = clashes;
        this.pools = pools;
    }

    /** Up to so many documents; empty if the feed has lost its place. */
    Optional<Prepared> next(int count) {
        return Optional.ofNullable(feed.next(count)).map(batch -> new Prepared(batch, writesFor(batch.documents())));
    }

    private List<WriteRequest> writesFor(List<SourceDocument> documents) {
        List<DocumentTransform.Change> changes = pools.call(Pool.SEARCH, () -> transform.apply(documents));
        clashes.refuseIn(changes);
        return changes.stream().map(DocumentTransform.Change::write).toList();
    }

    @Override
    public void close() {
        feed.close();
    }
}
