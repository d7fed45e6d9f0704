package dev.larch.search.aggs.terms;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.bucket.TopBucketsAggregator;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** {@code rare_terms}: the values that at most a few documents have. */
public record RareTermsSpec(ValuesRequest values, int maxDocCount, TermFilter filter) implements AggregationSpec {
    private static final int HIGHEST_MAX_DOC_COUNT = 100;

    /** The terms that are rare on some shards, and the sorted hashes of their other terms, which are rare nowhere. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Share(List<PartialBucket> buckets, long[] commonHashes, TermStyle style) implements Partial {
        @Override
        public long heapBytes() {
            return SMALL_BYTES + (long) Long.BYTES * commonHashes.length;
        }
    }

    public static RareTermsSpec parse(AggregationOptions options) {
        int maxDocCount = options.positive("max_doc_count", 1);
        options.require(
                maxDocCount <= HIGHEST_MAX_DOC_COUNT,
                "max_doc_count",
                "[max_doc_count] must be smaller than " + HIGHEST_MAX_DOC_COUNT + " in [" + options.name() + "]");
        // Hashes of 64 bits are more precise than any precision that may be asked for.
        options.require(
                options.fields().doubleValue("precision", 0.001) >= 0.00001,
                "precision",
                "[precision] must be greater than 0.00001");
        return new RareTermsSpec(ValuesRequest.parse(options), maxDocCount, TermFilter.parse(options));
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ValuesSource source = values.resolve(site, ValuesUse.TERMS);
        if (source.kind() == ValueKind.DOUBLE) {
            throw LarchException.illegalArgument("RareTerms aggregation does not support floating point fields.");
        }
        return new RareTermsAggregator(site, source, this);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        long[] common = commonHashes(shares);
        List<PartialBucket> buckets = merging.buckets(shares, Share::buckets);
        buckets.removeIf(bucket -> Arrays.binarySearch(common, ValuesSource.hash(bucket.key())) >= 0);
        return new Share(
                buckets,
                common,
                TermStyle.common(shares.stream().map(Share::style).toList()));
    }

    private static long[] commonHashes(List<Share> shares) {
        long[] hashes = shares.stream()
                .flatMapToLong(share -> Arrays.stream(share.commonHashes))
                .toArray();
        Arrays.sort(hashes);
        int distinct = 0;
        for (int index = 0; index < hashes.length; index++) {
            if (index == 0 || hashes[index] != hashes[distinct - 1]) {
                hashes[distinct++] = hashes[index];
            }
        }
        return Arrays.copyOf(hashes, distinct);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        List<Bucket> buckets = PartialBucket.inKeyOrder(share.buckets).stream()
                .filter(bucket -> bucket.docCount() <= maxDocCount)
                .sorted(Comparator.comparingLong(PartialBucket::docCount))
                .map(bucket -> share.style.finish(bucket, reduction, _ -> {}))
                .toList();
        return BucketsResult.of(share.style.letter() + "rareterms", buckets, false);
    }

    private static final class RareTermsAggregator extends TermAggregator<TopBucketsAggregator.Plain> {
        private final int maxDocCount;

        RareTermsAggregator(AggregatorSite site, ValuesSource source, RareTermsSpec spec) throws IOException {
            super(site, source, spec.filter);
            this.maxDocCount = spec.maxDocCount;
            inner.defer(TopBucketsAggregator::isCostly);
        }

        @Override
        protected List<Plain> choose(int owner) {
            return Arrays.stream(bucketsOf(owner))
                    .filter(bucket -> count(bucket) <= maxDocCount)
                    .mapToObj(Plain::new)
                    .sorted(Comparator.comparingLong(rare -> key(rare.bucket())))
                    .toList();
        }

        @Override
        public Partial build(int owner) throws IOException {
            List<PartialBucket> buckets = new ArrayList<>();
            for (Plain rare : chosen(owner)) {
                buckets.add(inner.bucket(source.key(key(rare.bucket())), count(rare.bucket()), rare.bucket()));
            }
            long[] common = Arrays.stream(bucketsOf(owner))
                    .filter(bucket -> count(bucket) > maxDocCount)
                    .mapToLong(this::key)
                    .sorted()
                    .toArray();

            for (int index = 0; index < common.length; index++) {
                common[index] = source.hash(common[index]);
            }
            Arrays.sort(common);
            return new Share(buckets, common, TermStyle.of(source));
        }
    }
}
