package dev.larch.index.shard.shadow;

import dev.larch.index.files.Directories;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.commit.FileChecksums;
import dev.larch.index.shard.documents.DocumentFinder;
import dev.larch.index.shard.indexing.DocumentIndexer;
import dev.larch.index.shard.indexing.ShardResources;
import dev.larch.index.shard.indexing.WriterConfigs;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexNotFoundException;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The migrated documents of a shard, in a Lucene index beside its own. It is no part of the shard's state, only work
 * done ahead: it can be thrown away at any time and built again. One thread uses it at a time.
 */
public final class ShadowIndex implements Closeable, ShardResources.BufferOwner {
    private static final Logger LOG = LoggerFactory.getLogger(ShadowIndex.class);
    private static final String MIGRATION = "migration";
    private static final String COVERED = "covered_seq_no";

    private final String migrationId;
    private final ShardResources resources;
    private final IndexWriter writer;
    private volatile IndexSchema schema;
    private long coveredSeqNo = -1;

    /** Goes on from the last commit in the folder, if that is whole and of the same migration. */
    public ShadowIndex(Path folder, String migrationId, IndexSchema target, ShardResources resources)
            throws IOException {
        this.migrationId = migrationId;
        this.resources = resources;
        this.schema = target;
        Map<String, String> committed = readCommit(folder);
        if (migrationId.equals(committed.get(MIGRATION))) {
            coveredSeqNo = Long.parseLong(committed.getOrDefault(COVERED, "-1"));
        } else if (Files.exists(folder)) {
            IOUtils.rm(folder);
        }
        writer = new IndexWriter(
                Directories.open(folder), WriterConfigs.create(() -> schema, target::settings, resources));
        resources.register(this);
    }

    private static Map<String, String> readCommit(Path folder) {
        try (Directory directory = Directories.open(folder)) {
            SegmentInfos segments = SegmentInfos.readLatestCommit(directory);
            FileChecksums.verify(directory, segments.files(false), FileChecksums.Pace.FULL_SPEED);
            Directories.deleteOlderCommits(directory);
            return segments.getUserData();
        } catch (IndexNotFoundException _) {
            return Map.of();
        } catch (IOException damage) {
            LOG.warn("Building the new index in [{}] again: {}", folder, damage.getMessage());
            return Map.of();
        }
    }

    public String migrationId() {
        return migrationId;
    }

    public long coveredSeqNo() {
        return coveredSeqNo;
    }

    public void cover(long seqNo) {
        coveredSeqNo = seqNo;
    }

    public DocumentIndexer indexer(IndexSchema target, boolean admits) {
        schema = target;
        return new DocumentIndexer(writer, target, null, resources, admits);
    }

    /** Deletes what the shard no longer holds: of the given keys, or of all if they are not known. */
    public void follow(IndexReader shard, @Nullable List<BytesRef> deletedKeys) throws IOException {
        DocumentFinder finder = new DocumentFinder(shard);
        if (deletedKeys != null) {
            for (BytesRef key : deletedKeys) {
                deleteIfGone(finder, key);
            }
            return;
        }
        try (DirectoryReader own = DirectoryReader.open(writer)) {
            for (LeafReaderContext leaf : own.leaves()) {
                TermsEnum keys = Terms.getTerms(leaf.reader(), MetaFields.ID).iterator();
                for (BytesRef key = keys.next(); key != null; key = keys.next()) {
                    deleteIfGone(finder, key);
                }
            }
        }
    }

    private void deleteIfGone(DocumentFinder shard, BytesRef key) throws IOException {
        if (shard.find(key) < 0) {
            writer.deleteDocuments(new Term(MetaFields.ID, key));
        }
    }

    public long countDocuments() throws IOException {
        try (DirectoryReader own = DirectoryReader.open(writer)) {
            IndexSearcher searcher = new IndexSearcher(own);
            searcher.setQueryCache(null);
            return DocumentCopier.count(searcher, -1, Long.MAX_VALUE);
        }
    }

    /** The shard must be durable up to the covered sequence number, or a crash could give that to another write. */
    public void commit() throws IOException {
        resources.flushBuffers(writer);
        writer.setLiveCommitData(Map.of(MIGRATION, migrationId, COVERED, Long.toString(coveredSeqNo))
                .entrySet());
        writer.commit();
    }

    @Override
    public long bufferedBytes() {
        return ShardResources.bufferedBytes(writer);
    }

    @Override
    public void freeBuffer() {
        try {
            writer.flushNextBuffer();
        } catch (IOException | AlreadyClosedException _) {
            // The writer has closed itself, which the migration's next step reports.
        }
    }

    /** Drops what was not committed. */
    @Override
    public void close() {
        resources.unregister(this);
        IOUtils.closeWhileHandlingException(writer::rollback, writer.getDirectory());
    }
}
