package dev.larch.search.aggs.bucket;

import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.ObjectMapping;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.BatchSink;
import dev.larch.search.aggs.core.LeafAggregator;
import java.io.IOException;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.MatchNoDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.join.BitSetProducer;
import org.jspecify.annotations.Nullable;

/** {@code nested}: the nested objects of the documents. */
public record NestedBucketSpec(String path) implements SingleBucketSpec {
    public static NestedBucketSpec parse(AggregationOptions options) {
        return new NestedBucketSpec(options.fields().requiredString("path"));
    }

    @Override
    public String typeName() {
        return "nested";
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        Mapping mapping = site.context().queries().mapping();
        if (mapping.object(path) == null) {
            return new NestedAggregator(site, null, MatchNoDocsQuery.INSTANCE);
        }
        return new NestedAggregator(site, path, documentsOf(mapping, path, typeName()));
    }

    /** Matches the objects of a nested path, or for null the roots. */
    static Query documentsOf(Mapping mapping, @Nullable String path, String type) {
        if (path == null) {
            return mapping.rootFilter();
        }
        ObjectMapping object = mapping.object(path);
        if (object == null) {
            return MatchNoDocsQuery.INSTANCE;
        }
        if (!object.isNested()) {
            throw AggregatorSite.executionError("[" + type + "] nested path [" + path + "] is not nested");
        }
        return object.nestedFilter();
    }

    private static final class NestedAggregator extends SingleBucketAggregator {
        private final BitSetProducer parents;
        private final BitSetProducer children;

        NestedAggregator(AggregatorSite site, @Nullable String path, Query objects) throws IOException {
            super(site, path);
            this.parents = context.queries()
                    .caches()
                    .bitSets()
                    .of(documentsOf(context.queries().mapping(), site.nestedPath(), "nested"));
            this.children = context.queries().caches().bitSets().of(objects);
        }

        @Override
        public LeafAggregator forLeaf(LeafReaderContext leaf) throws IOException {
            org.apache.lucene.util.BitSet childDocs = children.getBitSet(leaf);
            org.apache.lucene.util.BitSet parentDocs = childDocs == null ? null : parents.getBitSet(leaf);
            if (childDocs == null || parentDocs == null) {
                return LeafAggregator.NONE;
            }
            BatchSink sink = inner.forLeaf(leaf);
            return sink.fedBy(new DocumentGroups(context.memory(), (parent, owners, ownerCount, score) -> {
                int first = parent == 0 ? 0 : parentDocs.prevSetBit(parent - 1) + 1;
                for (int child = childDocs.nextSetBit(first); child < parent; child = childDocs.nextSetBit(child + 1)) {
                    for (int index = 0; index < ownerCount; index++) {
                        accept(sink, child, owners[index], score);
                    }
                }
            }));
        }
    }
}
