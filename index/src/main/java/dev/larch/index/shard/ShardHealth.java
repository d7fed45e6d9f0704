package dev.larch.index.shard;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.readers.Readers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.AlreadyClosedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether a shard may be used, and the one place where it is marked as failed. */
final class ShardHealth {
    private static final Logger LOG = LoggerFactory.getLogger(Shard.class);

    private final ShardId id;
    private final IndexWriter writer;
    private final AtomicReference<@Nullable LarchException> failure = new AtomicReference<>();
    private volatile Consumer<LarchException> listener = _ -> {};
    private volatile boolean closed;

    /** Work on a shard's files. */
    interface LuceneWork<T extends @Nullable Object> {
        T run() throws IOException;
    }

    ShardHealth(ShardId id, IndexWriter writer) {
        this.id = id;
        this.writer = writer;
    }

    void onFailure(Consumer<LarchException> failureListener) {
        listener = failureListener;
    }

    /** Runs a change, after whose failure the state is unknown. */
    <T> T failing(LuceneWork<T> work) {
        try {
            return guarded(work);
        } catch (RuntimeException | Error cause) {
            fail(cause);
            throw cause;
        }
    }

    /** Runs work that fails the shard only if it finds the files or the writer broken. */
    <T extends @Nullable Object> T guarded(LuceneWork<T> work) {
        requireUsable();
        try {
            return work.run();
        } catch (IOException | UncheckedIOException | AlreadyClosedException cause) {
            boolean corrupt =
                    cause instanceof CorruptIndexException || cause.getCause() instanceof CorruptIndexException;
            if (corrupt || writer.getTragicException() != null) {
                fail(cause);
            }
            requireUsable();
            throw id.describe(LarchException.from(cause));
        }
    }

    void requireUsable() {
        LarchException reason = failure.get();
        if (reason != null) {
            throw id.describe(reason.code().error(reason.reason()));
        }
        if (closed) {
            throw Readers.closedError(id);
        }
    }

    void fail(Throwable thrown) {
        Throwable cause = Objects.requireNonNullElse(writer.getTragicException(), thrown);
        LarchException error = ErrorCode.ENGINE.error("shard " + id + " has failed: " + cause.getMessage(), cause);
        if (!closed && failure.compareAndSet(null, id.describe(error))) {
            LOG.error("Shard {} has failed: {}", id, cause.toString(), cause instanceof IOException ? null : cause);
            listener.accept(error);
        }
    }

    void close() {
        closed = true;
    }
}
