package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.LeafAggregator;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import dev.larch.search.query.join.JoinRelation;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.Weight;

/** {@code children} and {@code parent}: the documents on the other side of a relation, which the child's type names. */
public record JoinSpec(String childType, boolean toChildren) implements SingleBucketSpec {
    public static JoinSpec parse(AggregationOptions options) {
        return new JoinSpec(
                options.fields().requiredString("type"), options.type().equals("children"));
    }

    @Override
    public String typeName() {
        return toChildren ? "children" : "parent";
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        JoinRelation relation = JoinRelation.ofChild(site.context().queries(), childType);
        if (relation == null) {
            relation = new JoinRelation(childType + "#", MatchNoDocsQuery.INSTANCE, MatchNoDocsQuery.INSTANCE);
        }
        ValuesSource keys = ValuesRequest.ofField(relation.keyField(), null).resolve(site, ValuesUse.TERMS);
        return toChildren
                ? new JoinAggregator(site, keys, relation.parents(), relation.children())
                : new JoinAggregator(site, keys, relation.children(), relation.parents());
    }

    /** Notes the owners of each join key, and then searches the other side for those keys. */
    private static final class JoinAggregator extends SingleBucketAggregator {
        private final ValuesSource keys;
        private final Weight thisSide;
        private final Query otherSide;
        private final ValueBatch values;

        /** Used the other way round: its owners are the join keys, and its keys are our owners. */
        private final BucketTable ownersByKey;

        JoinAggregator(AggregatorSite site, ValuesSource keys, Query thisSide, Query otherSide) throws IOException {
            super(site, null);
            this.keys = keys;
            this.thisSide = context.filterWeight(thisSide);
            this.otherSide = context.queries().visibleOnly(otherSide);
            this.values = new ValueBatch(site.memory());
            this.ownersByKey = new BucketTable(site, site.singleOwner() ? CodeRange.below(1) : CodeRange.UNKNOWN);
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            LeafMatches matches = new LeafMatches(thisSide, leaf);
            LeafValues reader = keys.forLeaf(leaf);
            return batch -> {
                reader.read(batch, values);
                for (int entry = 0; entry < values.size; entry++) {
                    if (matches.matches(batch.docs[values.row(entry)])) {
                        ownersByKey.add((int) values.codes[entry], batch.buckets[values.row(entry)]);
                    }
                }
            };
        }

        @Override
        public void finish() throws IOException {
            if (ownersByKey.size() > 0) {
                context.search(otherSide, this::joinLeaf);
            }
            super.finish();
        }

        private LeafAggregator joinLeaf(LeafReaderContext leaf) throws IOException {
            LeafValues reader = keys.forLeaf(leaf);
            BatchSink sink = inner.forLeaf(leaf);
            return sink.fedBy(batch -> {
                reader.read(batch, values);
                for (int entry = 0; entry < values.size; entry++) {
                    for (int pair : ownersByKey.bucketsOf((int) values.codes[entry])) {
                        accept(sink, batch.docs[values.row(entry)], (int) ownersByKey.key(pair), 1);
                    }
                }
            });
        }
    }
}
