package dev.larch.index.shard.shadow;

import dev.larch.common.concurrent.SharedLoop;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.migration.CopyProgress;
import dev.larch.index.migration.MigrationPlan;
import dev.larch.index.migration.Misfit;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.indexing.DocumentIndexer;
import dev.larch.index.shard.indexing.PendingWrite;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Indexes the documents of one reader again under a migration's schema, in the order of their sequence numbers. */
public final class DocumentCopier {
    private static final int SLICE = 512;

    private static final int MAX_HELD_BYTES = 1 << 20;

    private final IndexSearcher source;
    private final MigrationPlan plan;
    private final DocumentIndexer indexer;
    private final IntConsumer onIndexed;
    private final Executor helpers;
    private final Queue<Misfit> firstMisfits = new ConcurrentLinkedQueue<>();
    private final AtomicLong misfitCount = new AtomicLong();

    /** {@code onIndexed} is told the length of each source that Lucene has taken or refused. */
    public DocumentCopier(
            IndexSearcher source,
            MigrationPlan plan,
            DocumentIndexer indexer,
            IntConsumer onIndexed,
            Executor helpers) {
        this.onIndexed = onIndexed;
        this.source = source;
        this.plan = plan;
        this.indexer = indexer;
        this.helpers = helpers;
    }

    /** Counts whole documents, since nested ones have no sequence number. */
    static int count(IndexSearcher searcher, long afterSeqNo, long upToSeqNo) throws IOException {
        return searcher.count(range(afterSeqNo, upToSeqNo));
    }

    private static Query range(long afterSeqNo, long upToSeqNo) {
        return NumericDocValuesField.newSlowRangeQuery(MetaFields.SEQ_NO, afterSeqNo + 1, upToSeqNo);
    }

    /**
     * Copies about {@code budget} documents above one sequence number and not above another. A document above
     * {@code freshUpTo} may replace one that was copied before.
     */
    public CopyProgress copy(long afterSeqNo, long limitSeqNo, int budget, long freshUpTo) throws IOException {
        long end = windowEnd(afterSeqNo, limitSeqNo, budget);
        int[] documents = find(range(afterSeqNo, end));
        new SharedLoop(
                        Math.ceilDiv(documents.length, SLICE),
                        1,
                        slice -> copySlice(documents, slice * SLICE, freshUpTo))
                .invite(helpers)
                .finish();
        return new CopyProgress(
                documents.length,
                end,
                count(source, end, Long.MAX_VALUE),
                count(source, -1, Long.MAX_VALUE),
                misfitCount.get(),
                List.copyOf(firstMisfits));
    }

    /** Where documents were overwritten, sequence numbers are sparse, so the window grows until it holds enough. */
    private long windowEnd(long after, long limit, int budget) throws IOException {
        long width = budget;
        while (width < limit - after && count(source, after, after + width) * 2L < budget) {
            int doubled = count(source, after, after + 2 * width);
            if (doubled > 2L * budget) {
                break;
            }
            width *= 2;
        }
        return Math.max(after, Math.min(limit, after + width));
    }

    private int[] find(Query query) throws IOException {
        IntStream.Builder documents = IntStream.builder();
        Weight weight = source.createWeight(source.rewrite(query), ScoreMode.COMPLETE_NO_SCORES, 1);
        for (LeafReaderContext leaf : source.getIndexReader().leaves()) {
            Scorer scorer = weight.scorer(leaf);
            Bits live = leaf.reader().getLiveDocs();
            DocIdSetIterator matches = scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
            for (int next = matches.nextDoc(); next != DocIdSetIterator.NO_MORE_DOCS; next = matches.nextDoc()) {
                if (live == null || live.get(next)) {
                    documents.add(leaf.docBase + next);
                }
            }
        }
        return documents.build().toArray();
    }

    private void copySlice(int[] documents, int start, long freshUpTo) {
        StoredDocuments reader = StoredDocuments.sequential(source.getIndexReader());
        Set<String> extraFields = FoundDocument.extraFields(indexer.schema().mapping());
        List<PendingWrite> writes = new ArrayList<>();
        long bytes = 0;
        for (int index = start; index < Math.min(documents.length, start + SLICE); index++) {
            FoundDocument document =
                    new FoundDocument(reader.numbers(documents[index]), reader.read(documents[index], extraFields));
            BytesRef source =
                    new BytesRef(Objects.requireNonNull(document.stored().source()));
            try {
                writes.add(migrated(document, plan.rewrite(source), freshUpTo));
            } catch (LarchException refusal) {
                misfit(document.stored(), source, refusal);
            }
            bytes += source.length;
            if (bytes > MAX_HELD_BYTES) {
                indexer.apply(writes);
                writes.clear();
                bytes = 0;
            }
        }
        indexer.apply(writes);
    }

    private PendingWrite migrated(FoundDocument document, BytesRef source, long freshUpTo) {
        StoredDocument stored = document.stored();
        String type = indexer.schema().mapping().resolveType(stored.type());
        return new PendingWrite(
                indexer.schema().key(type, stored.id()),
                document.numbers(),
                new DocumentWrite(
                        WriteKind.INDEX,
                        type,
                        stored.id(),
                        false,
                        stored.routing(),
                        WriteCondition.NONE,
                        document.extras(),
                        source),
                null,
                document.numbers().seqNo() > freshUpTo,
                null,
                refusal -> {
                    misfit(stored, source, refusal);
                    onIndexed.accept(source.length);
                });
    }

    private void misfit(StoredDocument document, BytesRef source, @Nullable LarchException refusal) {
        if (refusal != null && misfitCount.getAndIncrement() < CopyProgress.MAX_MISFITS) {
            firstMisfits.add(Misfit.of(document.type(), document.id(), source, refusal));
        }
    }
}
