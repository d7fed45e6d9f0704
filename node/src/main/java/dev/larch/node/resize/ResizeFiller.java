package dev.larch.node.resize;

import dev.larch.cluster.placement.ResizeSource;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.PrimaryFiller;
import dev.larch.cluster.shards.RecoveryProgress;
import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.common.concurrent.Cancellation;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.index.codec.LarchCodec;
import dev.larch.index.files.Directories;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.commit.HeldCommit;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.node.documents.routing.DocumentRouting;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.FilterMergePolicy;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NoMergePolicy;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.Sort;
import org.apache.lucene.store.Directory;
import org.apache.lucene.util.Bits;

/**
 * Fills a primary of a resized index from the source shards on the same node. The files of the first source are
 * hard-linked. A split then deletes what belongs to other shards, and a shrink appends the other sources.
 */
record ResizeFiller(ClusterService service, LocalShards localShards) implements PrimaryFiller {
    @Override
    public void fill(
            ShardId shard,
            IndexMetadata index,
            RecoverySource recoverySource,
            Path shardFolder,
            RecoveryProgress progress)
            throws IOException {
        ResizeSource named = ResizeSource.of(recoverySource);
        IndexMetadata source = service.state().requireIndex(named.index(), named.uuid());
        List<ShardId> sources =
                ResizeSource.shardsOf(shard.number(), source.numberOfShards(), index.numberOfShards()).stream()
                        .map(number -> new ShardId(source.name(), source.uuid(), number))
                        .toList();
        Path folder = Files.createDirectories(Shard.indexFolder(shardFolder));
        long nextSeqNo;
        try (HeldCommit commit = hold(sources.getFirst())) {
            link(commit, folder, progress);
            nextSeqNo = copyOf(sources.getFirst()).shard().maxSeqNo() + 1;
        }
        if (index.numberOfShards() != source.numberOfShards()) {
            try (Directory directory = Directories.open(folder);
                    IndexWriter writer = new IndexWriter(directory, config(index))) {
                if (index.numberOfShards() > source.numberOfShards()) {
                    deleteOthers(writer, new DocumentRouting(index), shard.number());
                }
                for (ShardId next : sources.subList(1, sources.size())) {
                    append(writer, next, nextSeqNo);
                    nextSeqNo += copyOf(next).shard().maxSeqNo() + 1;
                }
                writer.commit();
            }
        }
        Shard.adoptFiles(shardFolder);
    }

    private ShardCopy copyOf(ShardId source) {
        ShardCopy copy = localShards.copy(source);
        if (copy == null) {
            throw ErrorCode.RECOVERY_FAILED.error("the source shard " + source + " is no longer on this node");
        }
        return copy;
    }

    private HeldCommit hold(ShardId source) {
        RequestScope.current().cancellation().throwIfCancelled();
        ShardCopy copy = copyOf(source);
        copy.awaitLatest();
        copy.flush();
        return copy.shard().holdCommit();
    }

    private static void link(HeldCommit commit, Path folder, RecoveryProgress progress) throws IOException {
        for (String name : commit.files()) {
            Path file = commit.folder().resolve(name);
            try {
                Files.createLink(folder.resolve(name), file);
                progress.addFile(name, Files.size(file), true);
            } catch (UnsupportedOperationException | FileSystemException _) {
                progress.addFile(name, Files.size(file), false);
                Files.copy(file, folder.resolve(name));
                progress.addBytes(name, Files.size(file));
            }
        }
    }

    private IndexWriterConfig config(IndexMetadata index) {
        IndexSchema schema = localShards.schema(index);

        IndexWriterConfig config = new IndexWriterConfig(null)
                .setCodec(LarchCodec.forWriting(schema::mapping, schema::settings))
                .setOpenMode(IndexWriterConfig.OpenMode.APPEND)
                .setCommitOnClose(false)
                .setMergePolicy(new FilterMergePolicy(NoMergePolicy.INSTANCE) {
                    @Override
                    public MergeSpecification findMerges(CodecReader... readers) {
                        MergeSpecification one = new MergeSpecification();
                        one.add(new OneMerge(readers));
                        return one;
                    }
                })
                .setMergeScheduler(new SerialMergeScheduler());
        Sort sort = schema.indexSort();
        return sort == null ? config : config.setIndexSort(sort);
    }

    /** Only a root document has a sequence number, and its nested documents come just before it. */
    private static void deleteOthers(IndexWriter writer, DocumentRouting routing, int shard) throws IOException {
        Cancellation cancellation = RequestScope.current().cancellation();
        try (DirectoryReader reader = DirectoryReader.open(writer)) {
            StoredDocuments stored = StoredDocuments.sequential(reader);
            for (LeafReaderContext leaf : reader.leaves()) {
                NumericDocValues roots = DocValues.getNumeric(leaf.reader(), MetaFields.SEQ_NO);
                Bits live = leaf.reader().getLiveDocs();
                int first = 0;
                for (int root = roots.nextDoc(); root != DocIdSetIterator.NO_MORE_DOCS; root = roots.nextDoc()) {
                    cancellation.throwIfCancelled();
                    StoredDocument document =
                            live == null || live.get(root) ? stored.read(leaf.docBase + root, false, Set.of()) : null;
                    if (document != null && routing.shardNumber(document.id(), document.routing()) != shard) {
                        for (int member = first; member <= root; member++) {
                            if (writer.tryDeleteDocument(leaf.reader(), member) < 0) {
                                throw new IllegalStateException("a segment went away while the shard was being split");
                            }
                        }
                    }
                    first = root + 1;
                }
            }
        }
    }

    private void append(IndexWriter writer, ShardId source, long firstSeqNo) throws IOException {
        try (HeldCommit commit = hold(source);
                DirectoryReader reader = DirectoryReader.open(commit.commit())) {
            for (LeafReaderContext leaf : reader.leaves()) {
                RequestScope.current().cancellation().throwIfCancelled();
                writer.addIndexes(new RenumberedSegment((CodecReader) leaf.reader(), firstSeqNo));
            }
        }
    }
}
