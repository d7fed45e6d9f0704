package dev.larch.search.query.geo;

import dev.larch.index.geo.GeoPoint;
import java.io.IOException;
import java.util.Objects;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.search.ConstantScoreScorer;
import org.apache.lucene.search.ConstantScoreWeight;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Scorer;
import org.apache.lucene.search.ScorerSupplier;
import org.apache.lucene.search.TwoPhaseIterator;
import org.apache.lucene.search.Weight;
import org.apache.lucene.util.DocIdSetBuilder;
import org.apache.lucene.util.IntsRef;
import org.apache.lucene.util.NumericUtils;
import org.jspecify.annotations.Nullable;

/**
 * The points within a distance of a centre. It matches what Lucene's distance queries match, but those first compute a
 * grid of up to 4,096 cells, which takes longer than the whole search for a circle of ordinary size.
 */
final class WithinDistanceQuery extends Query {
    /** Checking a document's values costs about as much as finding this many points in the index. */
    private static final int VALUE_CHECK_COST = 8;

    private final String field;
    private final boolean hasDocValues;
    private final GeoPoint center;
    private final double meters;

    WithinDistanceQuery(String field, boolean hasDocValues, GeoPoint center, double meters) {
        this.field = field;
        this.hasDocValues = hasDocValues;
        this.center = center;
        this.meters = meters;
    }

    @Override
    public Weight createWeight(IndexSearcher searcher, ScoreMode mode, float boost) {
        Disc disc = new Disc(center, meters);
        return new ConstantScoreWeight(this, boost) {
            @Override
            public @Nullable ScorerSupplier scorerSupplier(LeafReaderContext leaf) throws IOException {
                PointValues points = leaf.reader().getPointValues(field);
                return points == null ? null : new Supplier(leaf.reader(), points, disc, score(), mode);
            }

            @Override
            public boolean isCacheable(LeafReaderContext leaf) {
                return true;
            }
        };
    }

    @Override
    public void visit(QueryVisitor visitor) {
        if (visitor.acceptField(field)) {
            visitor.visitLeaf(this);
        }
    }

    @Override
    public String toString(String defaultField) {
        return field + ":" + center.lat() + "," + center.lon() + " +/- " + meters + " meters";
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof WithinDistanceQuery that
                && field.equals(that.field)
                && center.equals(that.center)
                && meters == that.meters;
    }

    @Override
    public int hashCode() {
        return Objects.hash(classHash(), field, center, meters);
    }

    private final class Supplier extends ScorerSupplier {
        private final LeafReader reader;
        private final PointValues points;
        private final Disc disc;
        private final float score;
        private final ScoreMode mode;
        private long cost = -1;

        Supplier(LeafReader reader, PointValues points, Disc disc, float score, ScoreMode mode) {
            this.reader = reader;
            this.points = points;
            this.disc = disc;
            this.score = score;
            this.mode = mode;
        }

        @Override
        public Scorer get(long leadCost) throws IOException {
            if (hasDocValues && leadCost < reader.maxDoc() && leadCost < cost() / VALUE_CHECK_COST) {
                return new ConstantScoreScorer(score, mode, checkingValues());
            }
            DocIdSetBuilder found = new DocIdSetBuilder(reader.maxDoc(), points);
            points.intersect(new Finder(disc, found));
            return new ConstantScoreScorer(score, mode, found.build().iterator());
        }

        private TwoPhaseIterator checkingValues() throws IOException {
            SortedNumericDocValues values = DocValues.getSortedNumeric(reader, field);
            return new TwoPhaseIterator(values) {
                @Override
                public boolean matches() throws IOException {
                    for (int left = values.docValueCount(); left > 0; left--) {
                        long point = values.nextValue();
                        if (disc.contains((int) (point >>> Integer.SIZE), (int) point)) {
                            return true;
                        }
                    }
                    return false;
                }

                @Override
                public float matchCost() {
                    return 100;
                }
            };
        }

        @Override
        public long cost() {
            if (cost < 0) {
                cost = points.estimateDocCount(new Finder(disc, new DocIdSetBuilder(reader.maxDoc())));
            }
            return cost;
        }
    }

    private static final class Finder implements PointValues.IntersectVisitor {
        private final Disc disc;
        private final DocIdSetBuilder found;
        private DocIdSetBuilder.BulkAdder adder;

        Finder(Disc disc, DocIdSetBuilder found) {
            this.disc = disc;
            this.found = found;
            this.adder = found.grow(0);
        }

        @Override
        public void grow(int count) {
            adder = found.grow(count);
        }

        @Override
        public void visit(int document) {
            adder.add(document);
        }

        @Override
        public void visit(DocIdSetIterator documents) throws IOException {
            adder.add(documents);
        }

        @Override
        public void visit(IntsRef documents) {
            adder.add(documents);
        }

        @Override
        public void visit(int document, byte[] point) {
            if (disc.contains(latitude(point), longitude(point))) {
                adder.add(document);
            }
        }

        @Override
        public PointValues.Relation compare(byte[] min, byte[] max) {
            return disc.relate(latitude(min), latitude(max), longitude(min), longitude(max));
        }

        private static int latitude(byte[] point) {
            return NumericUtils.sortableBytesToInt(point, 0);
        }

        private static int longitude(byte[] point) {
            return NumericUtils.sortableBytesToInt(point, Integer.BYTES);
        }
    }
}
