package dev.larch.index.shard.shadow;

import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.indexing.DocumentIndexer;
import dev.larch.index.shard.indexing.ShardResources;
import dev.larch.index.shard.indexing.WriterConfigs;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.store.ByteBuffersDirectory;

/** An index on the heap in which a migration's dry run tries documents. Any thread may use it. */
public final class ScratchIndex implements Closeable {
    private static final long MAX_SOURCE_BYTES = 4 << 20;

    private final IndexWriter writer;
    private final DocumentIndexer indexer;
    private final AtomicLong sourceBytes = new AtomicLong();

    public ScratchIndex(IndexSchema schema, ShardResources resources) throws IOException {
        this.writer = new IndexWriter(
                new ByteBuffersDirectory(), WriterConfigs.create(() -> schema, schema::settings, resources));
        this.indexer = new DocumentIndexer(writer, schema, null, resources, true);
    }

    public DocumentIndexer indexer() {
        return indexer;
    }

    /** Follows each document. Stored sources and written segments would stay on the heap, so they are dropped. */
    public void tried(int sourceLength) {
        if (sourceBytes.addAndGet(sourceLength) > MAX_SOURCE_BYTES
                || writer.getDocStats().maxDoc > writer.numRamDocs()) {
            sourceBytes.set(0);
            try {
                writer.deleteAll();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }
}
