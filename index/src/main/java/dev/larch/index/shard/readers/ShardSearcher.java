package dev.larch.index.shard.readers;

import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.definition.ShardId;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** A fixed view of a shard. Any thread may search it, and whoever acquired it closes it. */
public final class ShardSearcher implements AutoCloseable {
    private final ShardId shardId;
    private final ReaderState state;
    private final IndexSchema schema;
    private final AtomicBoolean closed = new AtomicBoolean();

    public ShardSearcher(ShardId shardId, ReaderState state) {
        this.shardId = shardId;
        this.state = state;
        this.schema = state.era().newest();
    }

    public ShardId shardId() {
        return shardId;
    }

    /** Shared by all who hold this view, so it must not be reconfigured. It has no query cache. */
    public IndexSearcher searcher() {
        return state.searcher(schema.similarity());
    }

    public DirectoryReader reader() {
        return state.reader();
    }

    public IndexSchema schema() {
        return schema;
    }

    /**
     * The mapping version at which this view's documents were last migrated; 0 if they never were. Views of the shards
     * of one index must agree on it to be searched together.
     */
    public long migratedAt() {
        return state.era().migratedAt();
    }

    /** Rises whenever this copy of the shard shows something new, for as long as it stays open. */
    public long generation() {
        return state.generation();
    }

    /** The filter that hides expired documents, nested ones included; null if none has expired. */
    public @Nullable Query visibility(long nowMillis) {
        return nowMillis < state.earliestExpiry() ? null : Expiry.liveAt(nowMillis);
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            state.release();
        }
    }
}
