package dev.larch.node.jobs.feed;

import dev.larch.node.jobs.progress.Place;
import dev.larch.node.jobs.walk.SourceDocument;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where one slice of a job gets its documents. One thread at a time reads it. */
public interface DocumentFeed extends AutoCloseable {
    /**
     * @param seen the documents moved past, which may be more than those given; 0 at the end
     * @param places where the slice stands after these documents
     * @param total how many documents the feed has in all, if it has only now found out
     */
    record Batch(
            List<SourceDocument> documents,
            int seen,
            List<Place> places,
            @Nullable Long total,
            int retries) {}

    /** Returns up to {@code count} documents, or null if the feed has lost its place and must be opened again. */
    @Nullable
    Batch next(int count);

    @Override
    default void close() {}
}
