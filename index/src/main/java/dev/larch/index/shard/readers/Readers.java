package dev.larch.index.shard.readers;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.Schemas;
import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;

/**
 * The two readers of a shard. The real-time one serves version checks and gets, and is reopened whenever that is
 * useful. The visible one serves searches, and only moves on at a refresh. The caller of {@link #reopen} and
 * {@link #publish} makes sure that those run one at a time.
 */
public final class Readers {
    private final ShardId shardId;
    private final IndexWriter writer;
    private volatile ReaderState realtime;
    private volatile ReaderState visible;
    private volatile boolean closed;

    public Readers(ShardId shardId, IndexWriter writer, Schemas.Era era) throws IOException {
        this.shardId = shardId;
        this.writer = writer;
        realtime = new ReaderState(DirectoryReader.open(writer), era, null);
        visible = realtime;
        visible.reader().incRef();
    }

    /** The caller releases the result. */
    public ReaderState acquireRealtime() {
        return acquire(true);
    }

    /** The caller releases the result. */
    public ReaderState acquireVisible() {
        return acquire(false);
    }

    private ReaderState acquire(boolean latest) {
        while (!closed) {
            ReaderState state = latest ? realtime : visible;
            if (state.reader().tryIncRef()) {
                return state;
            }
        }
        throw closedError(shardId);
    }

    public static LarchException closedError(ShardId shardId) {
        return shardId.describe(ErrorCode.ILLEGAL_INDEX_SHARD_STATE.error("shard " + shardId + " is closed"));
    }

    public void reopen(Schemas.Era era) throws IOException {
        if (closed) {
            throw closedError(shardId);
        }
        ReaderState previous = realtime;
        DirectoryReader reader = DirectoryReader.openIfChanged(previous.reader(), writer);
        if (reader == null && !era.equals(previous.era())) {
            reader = previous.reader();
            reader.incRef();
        }
        if (reader != null) {
            realtime = new ReaderState(reader, era, previous);
            previous.release();
        }
    }

    /** Returns whether searches now see another reader. */
    public boolean publish() {
        ReaderState previous = visible;
        realtime.reader().incRef();
        visible = realtime;
        previous.release();
        return !previous.equals(visible);
    }

    public void close() {
        if (!closed) {
            closed = true;
            visible.release();
            realtime.release();
        }
    }
}
