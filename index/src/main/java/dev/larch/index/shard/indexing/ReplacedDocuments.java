package dev.larch.index.shard.indexing;

import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.documents.DocumentPlace;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.SegmentInfo;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.apache.lucene.util.RoaringDocIdSet;
import org.jspecify.annotations.Nullable;

/**
 * The documents that some writes replace or delete, for Lucene to delete in one step with adding the new ones. Deleting
 * by key would look each one up again in every segment. Only a merge can move a document, so only a segment that was
 * merged since the version checks is searched.
 */
final class ReplacedDocuments extends Query {

    private final Set<String> searched;
    private final String[] segments;
    private final int[] numbers;
    private final int[] keyStarts;
    private final byte[] keyBytes;

    /** All the places come from one reader. They are kept as arrays, since Lucene holds the query until it flushes. */
    ReplacedDocuments(List<DocumentPlace> places) {
        searched = places.getFirst().searched();
        segments = new String[places.size()];
        numbers = new int[places.size()];
        keyStarts = new int[places.size() + 1];
        BytesRefBuilder keys = new BytesRefBuilder();
        for (int index = 0; index < places.size(); index++) {
            DocumentPlace place = places.get(index);
            segments[index] = place.segment();
            numbers[index] = place.document();
            keys.append(place.key());
            keyStarts[index + 1] = keys.length();
        }
        keyBytes = keys.bytes();
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) {
        return new ConstantScoreWeight(this, boost) {
            @Override
            public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext leaf) throws IOException {
                int[] documents = documentsIn(leaf);
                if (documents.length == 0) {
                    return null;
                }
                Arrays.sort(documents);
                RoaringDocIdSet.Builder found =
                        new RoaringDocIdSet.Builder(leaf.reader().maxDoc());
                for (int document : documents) {
                    found.add(document);
                }
                return new DefaultScorerSupplier(new ConstantScoreScorer(
                        score(), scoreMode, found.build().iterator()));
            }

            @Override
            public boolean isCacheable(LeafReaderContext leaf) {
                return false;
            }
        };
    }

    private int[] documentsIn(LeafReaderContext leaf) throws IOException {
        SegmentInfo segment = DocumentPlace.segmentOf(leaf);
        if (searched.contains(segment.name)) {
            int[] documents = new int[numbers.length];
            int count = 0;
            for (int index = 0; index < numbers.length; index++) {
                if (segments[index].equals(segment.name)) {
                    documents[count++] = numbers[index];
                }
            }
            return Arrays.copyOf(documents, count);
        }
        boolean flushed =
                IndexWriter.SOURCE_FLUSH.equals(segment.getDiagnostics().get(IndexWriter.SOURCE));
        return flushed ? new int[0] : search(leaf.reader());
    }

    private int[] search(LeafReader merged) throws IOException {
        IntStream.Builder documents = IntStream.builder();
        TermsEnum keys = Terms.getTerms(merged, MetaFields.ID).iterator();
        PostingsEnum postings = null;
        for (int index = 0; index < numbers.length; index++) {
            if (keys.seekExact(new BytesRef(keyBytes, keyStarts[index], keyStarts[index + 1] - keyStarts[index]))) {
                postings = keys.postings(postings, PostingsEnum.NONE);
                while (postings.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
                    documents.add(postings.docID());
                }
            }
        }
        return documents.build().toArray();
    }

    @Override
    public void visit(QueryVisitor visitor) {
        visitor.visitLeaf(this);
    }

    @Override
    public String toString(String field) {
        return numbers.length + " replaced documents";
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }
}
