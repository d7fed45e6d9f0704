package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.MergedBucket;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.SingleBucketResult;
import java.util.List;

/** An aggregation that makes one bucket. */
public interface SingleBucketSpec extends AggregationSpec {
    /** The prefix of its name under {@code typed_keys}. */
    String typeName();

    @Override
    default Shape shape() {
        return Shape.SINGLE_BUCKET;
    }

    @Override
    default AggregationResult reduce(List<Partial> partials, Reduction reduction) {
        MergedBucket merged = new MergedBucket("");
        Partial.all(PartialBucket.class, partials).forEach(merged::add);
        return new SingleBucketResult(typeName(), merged.docCount(), merged.results(reduction));
    }
}
