package dev.larch.search.aggs.values;

import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.value.RawPoints;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.cache.SegmentCache;
import java.io.IOException;
import java.util.function.LongPredicate;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.BoostQuery;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSortSortedNumericDocValuesRangeQuery;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.NumericDocValuesRangeQuery;
import org.apache.lucene.search.PointRangeQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/**
 * The matches of a search in one segment, where they are just the documents whose one value of a field lies in a
 * range. The field's points can then count them, in any part of that range, without visiting a document.
 */
public final class IndexedMatches {
    private final RawPoints encoding;
    private final PointValues points;
    private final SegmentCache.Entry cached;
    private final CodeRange range;

    private IndexedMatches(RawPoints encoding, PointValues points, SegmentCache.Entry cached, CodeRange range) {
        this.encoding = encoding;
        this.points = points;
        this.cached = cached;
        this.range = range;
    }

    /** Null unless the matches are of that kind, and the source holds the field's values as they are indexed. */
    public static @Nullable IndexedMatches find(AggregatorSite site, LeafReaderContext leaf, ValuesSource source)
            throws IOException {
        Query query = site.exactQuery(leaf);
        FieldType field = source.field();
        RawPoints encoding = field == null ? null : field.rawPoints();
        if (query == null || !source.isAsIndexed() || field == null || encoding == null) {
            return null;
        }
        PointValues points = leaf.reader().getPointValues(field.name());
        CodeRange wanted = rangeOf(query, field);
        if (wanted == null || points == null || points.size() != points.getDocCount()) {
            return null;
        }
        CodeRange range = new CodeRange(
                Math.max(wanted.min(), encoding.decode(points.getMinPackedValue())),
                Math.min(wanted.max(), encoding.decode(points.getMaxPackedValue())));
        SegmentCache cache = site.context().queries().caches().segments();
        return new IndexedMatches(encoding, points, cache.entry(leaf.reader(), field.name()), range);
    }

    /** Whether the aggregator gets every document of the segment that has a value, and the source holds them as indexed. */
    public static boolean coversSegment(AggregatorSite site, LeafReaderContext leaf, ValuesSource source) {
        Query query = site.exactQuery(leaf);
        FieldType field = source.field();
        return query != null
                && field != null
                && source.isAsIndexed()
                && CodeRange.UNKNOWN.equals(rangeOf(query, field));
    }

    private static @Nullable CodeRange rangeOf(Query query, FieldType field) {
        return switch (query) {
            case MatchAllDocsQuery _ -> CodeRange.UNKNOWN;
            case FieldExistsQuery exists when exists.getField().equals(field.name()) -> CodeRange.UNKNOWN;
            case ConstantScoreQuery constant -> rangeOf(constant.getQuery(), field);
            case BoostQuery boosted -> rangeOf(boosted.getQuery(), field);
            case IndexOrDocValuesQuery either -> rangeOf(either.getIndexQuery(), field);
            case IndexSortSortedNumericDocValuesRangeQuery sorted -> rangeOf(sorted.getFallbackQuery(), field);
            case PointRangeQuery between
            when between.getField().equals(field.name()) && field.rawPoints() instanceof RawPoints numbers ->
                new CodeRange(numbers.decode(between.getLowerPoint()), numbers.decode(between.getUpperPoint()));
            case NumericDocValuesRangeQuery between
            when between.getField().equals(field.name()) -> new CodeRange(between.lowerValue(), between.upperValue());
            case BooleanQuery all when !all.clauses().isEmpty() -> intersection(all, field);
            default -> null;
        };
    }

    private static @Nullable CodeRange intersection(BooleanQuery all, FieldType field) {
        CodeRange common = CodeRange.UNKNOWN;
        for (BooleanClause clause : all.clauses()) {
            CodeRange range = clause.isRequired() && all.getMinimumNumberShouldMatch() == 0
                    ? rangeOf(clause.query(), field)
                    : null;
            if (range == null) {
                return null;
            }
            common = new CodeRange(Math.max(common.min(), range.min()), Math.min(common.max(), range.max()));
        }
        return common;
    }

    /** Bounds of the matches' values. */
    public CodeRange range() {
        return range;
    }

    /** How many of the segment's values lie below the range. */
    public long rankOfStart() throws IOException {
        return countUpTo(range.min(), false, points.getPointTree());
    }

    /** How many lie in it or below. */
    public long rankOfEnd() throws IOException {
        return countUpTo(range.max(), true, points.getPointTree());
    }

    /** How many lie below the boundary of a bucket. It is remembered, since a moving window keeps its boundaries. */
    public long rankOf(long boundary) throws IOException {
        Long rank = cached.rankOf(boundary);
        if (rank == null) {
            rank = countUpTo(boundary, false, points.getPointTree());
            cached.keepRank(boundary, rank);
        }
        return rank;
    }

    /** Only the nodes that hold values on both sides of the limit are opened, which is one at each level. */
    private long countUpTo(long limit, boolean inclusive, PointValues.PointTree node) throws IOException {
        LongPredicate counts = value -> value < limit || (inclusive && value == limit);
        if (counts.test(encoding.decode(node.getMaxPackedValue()))) {
            return node.size();
        }
        if (!counts.test(encoding.decode(node.getMinPackedValue()))) {
            return 0;
        }
        if (!node.moveToChild()) {
            Counter counter = new Counter(encoding, counts);
            node.visitDocValues(counter);
            return counter.count;
        }
        long count = 0;
        do {
            count += countUpTo(limit, inclusive, node);
        } while (node.moveToSibling());
        node.moveToParent();
        return count;
    }

    private static final class Counter implements PointValues.IntersectVisitor {
        private final RawPoints encoding;
        private final LongPredicate counts;
        private long count;

        Counter(RawPoints encoding, LongPredicate counts) {
            this.encoding = encoding;
            this.counts = counts;
        }

        @Override
        public void visit(int doc) {
            count++;
        }

        @Override
        public void visit(int doc, byte[] point) {
            count += counts.test(encoding.decode(point)) ? 1 : 0;
        }

        @Override
        public PointValues.Relation compare(byte[] min, byte[] max) {
            return PointValues.Relation.CELL_CROSSES_QUERY;
        }
    }
}
