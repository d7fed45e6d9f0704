package dev.larch.search.aggs.bucket;

import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.values.ValuesRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * {@code sampler} and {@code diversified_sampler}: the best-scoring documents of each shard.
 *
 * @param diversity the value that only {@code maxPerValue} documents of the sample may share
 */
public record SamplerSpec(int shardSize, @Nullable ValuesRequest diversity, int maxPerValue)
        implements SingleBucketSpec {
    public static SamplerSpec parse(AggregationOptions options) {
        int shardSize = options.positive("shard_size", 100);
        if (options.type().equals("sampler")) {
            return new SamplerSpec(shardSize, null, shardSize);
        }
        return new SamplerSpec(
                shardSize, ValuesRequest.parseWithHint(options), options.positive("max_docs_per_value", 1));
    }

    @Override
    public String typeName() {
        return "sampler";
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        site.context().requireScores();
        return new SamplerAggregator(site, this);
    }
}
