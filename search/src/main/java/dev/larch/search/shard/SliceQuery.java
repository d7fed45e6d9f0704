package dev.larch.search.shard;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.search.query.QueryContext;
import dev.larch.search.request.ScrollSlice;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.internal.hppc.BitMixer;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.BitSetIterator;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.FixedBitSet;
import org.apache.lucene.util.StringHelper;
import org.jspecify.annotations.Nullable;

/** Matches the documents whose id, or whose value in a numeric field, hashes to one slice. For one scroll. */
public final class SliceQuery extends Query {
    private static final int HASH_SEED = 0x5ca1ab1e;

    private final ScrollSlice slice;
    private final @Nullable FieldType numbers;

    /** Finding a slice's documents takes a pass over the segment, so the next pages reuse them. */
    private final Map<Integer, FixedBitSet> bySegment = new HashMap<>();

    public SliceQuery(ScrollSlice slice, QueryContext context) {
        this.slice = slice;
        boolean byId = slice.field().equals(MetaFields.ID) || slice.field().equals(MetaFields.UID);
        numbers = byId ? null : context.mapping().field(slice.field());
        if (!byId && numbers == null) {
            throw LarchException.illegalArgument("field " + slice.field() + " not found");
        }
        if (numbers != null && !(numbers.hasDocValues() && numbers.valueKind().isNumeric())) {
            throw LarchException.illegalArgument("cannot load numeric doc values on " + slice.field());
        }
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode scoreMode, float boost) {
        return new ConstantScoreWeight(this, boost) {
            @Override
            public ScorerSupplier scorerSupplier(LeafReaderContext leaf) throws IOException {
                FixedBitSet docs = bySegment.get(leaf.ord);
                if (docs == null) {
                    docs = numbers == null ? byId(leaf.reader()) : byValue(leaf.reader(), numbers);
                    bySegment.put(leaf.ord, docs);
                }
                DocIdSetIterator iterator = new BitSetIterator(docs, docs.length() / slice.max() + 1);
                return new DefaultScorerSupplier(new ConstantScoreScorer(score(), scoreMode, iterator));
            }

            @Override
            public boolean isCacheable(LeafReaderContext leaf) {
                return false;
            }
        };
    }

    private FixedBitSet byId(LeafReader reader) throws IOException {
        FixedBitSet docs = new FixedBitSet(reader.maxDoc());
        TermsEnum ids = Terms.getTerms(reader, MetaFields.ID).iterator();
        PostingsEnum postings = null;
        for (BytesRef id = ids.next(); id != null; id = ids.next()) {
            if (owns(StringHelper.murmurhash3_x86_32(id, HASH_SEED))) {
                postings = ids.postings(postings, PostingsEnum.NONE);
                docs.or(postings);
            }
        }
        return docs;
    }

    /** A document goes by its least value, and one without any to the first slice, so each is in exactly one. */
    private FixedBitSet byValue(LeafReader reader, FieldType field) throws IOException {
        FixedBitSet docs = new FixedBitSet(reader.maxDoc());
        SortedNumericDocValues values = field.numbers(reader);
        for (int doc = 0; doc < reader.maxDoc(); doc++) {
            if (owns(values.advanceExact(doc) ? BitMixer.mix(values.nextValue()) : 0)) {
                docs.set(doc);
            }
        }
        return docs;
    }

    private boolean owns(int hash) {
        return Math.floorMod(hash, slice.max()) == slice.id();
    }

    @Override
    public void visit(QueryVisitor visitor) {
        visitor.visitLeaf(this);
    }

    @Override
    public String toString(String field) {
        return slice.toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SliceQuery query && query.slice.equals(slice);
    }

    @Override
    public int hashCode() {
        return slice.hashCode();
    }
}
