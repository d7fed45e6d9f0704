package dev.larch.index.shard.documents;

import dev.larch.index.mapping.field.MetaFields;
import java.io.IOException;
import java.util.List;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Finds documents by key in one reader. It keeps its place in each segment, so one thread uses it for a while. */
public final class DocumentFinder {
    private final List<LeafReaderContext> leaves;
    private final @Nullable Segment[] segments;
    private @Nullable PostingsEnum postings;

    private record Segment(TermsEnum terms, @Nullable Bits live) {}

    public DocumentFinder(IndexReader reader) {
        this.leaves = reader.leaves();
        this.segments = new Segment[leaves.size()];
    }

    /** The number of the root document in the whole reader, or -1. */
    public int find(BytesRef key) throws IOException {
        for (int ordinal = leaves.size() - 1; ordinal >= 0; ordinal--) {
            Segment segment = segment(ordinal);
            if (segment.terms().seekExact(key)) {
                int document = lastLive(segment);
                if (document >= 0) {
                    return leaves.get(ordinal).docBase + document;
                }
            }
        }
        return -1;
    }

    /** Nested documents share their root's key and come before it. */
    private int lastLive(Segment segment) throws IOException {
        PostingsEnum documents = segment.terms().postings(postings, PostingsEnum.NONE);
        postings = documents;
        int last = -1;
        for (int next = documents.nextDoc(); next != DocIdSetIterator.NO_MORE_DOCS; next = documents.nextDoc()) {
            if (segment.live() == null || segment.live().get(next)) {
                last = next;
            }
        }
        return last;
    }

    private Segment segment(int ordinal) throws IOException {
        Segment segment = segments[ordinal];
        if (segment == null) {
            LeafReader leaf = leaves.get(ordinal).reader();
            segment = new Segment(Terms.getTerms(leaf, MetaFields.ID).iterator(), leaf.getLiveDocs());
            segments[ordinal] = segment;
        }
        return segment;
    }
}
