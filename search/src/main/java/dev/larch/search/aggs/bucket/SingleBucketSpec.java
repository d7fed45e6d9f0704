package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Merging;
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
    default Partial merge(List<Partial> partials, Merging merging) {
        List<PartialBucket> shares = Partial.all(PartialBucket.class, partials);
        return merging.bucket(shares.getFirst().key(), shares);
    }

    @Override
    default AggregationResult finish(Partial partial, Reduction reduction) {
        PartialBucket bucket = (PartialBucket) partial;
        return new SingleBucketResult(typeName(), bucket.docCount(), reduction.finishInside(bucket.partials()));
    }
}
