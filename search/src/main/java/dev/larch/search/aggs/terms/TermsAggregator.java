package dev.larch.search.aggs.terms;

import dev.larch.search.aggs.bucket.Best;
import dev.larch.search.aggs.bucket.BucketOrder;
import dev.larch.search.aggs.bucket.OrderPath;
import dev.larch.search.aggs.core.AggregationContext;
import dev.larch.search.aggs.core.AggregationLevel;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds each owner's first terms in the order of the request. */
final class TermsAggregator extends TermAggregator<TermsAggregator.Candidate> {
    private final AggregationContext context;
    private final TermBucketsSpec spec;
    private final List<@Nullable OrderPath> paths;
    private final Comparator<Candidate> order;
    private final Reduction reduction;
    private long @Nullable [] allCodes;

    @SuppressWarnings("ArrayRecordComponent")
    record Candidate(long code, int bucket, long docCount, double[] metrics) implements Choice, BucketOrder.Ranked {}

    TermsAggregator(AggregatorSite site, ValuesSource source, TermBucketsSpec spec) throws IOException {
        super(site, source, spec.filter());
        this.context = site.context();
        this.spec = spec;
        this.paths = spec.order().paths(inner.level());
        this.order = spec.order().comparator((left, right) -> source.compare(left.code, right.code));
        this.reduction =
                Reduction.of(AggregationLevel.EMPTY, 0, context.queries().scripts(), false);
        Boolean breadthFirst = spec.breadthFirst();
        if (breadthFirst == null ? hasManyTerms(spec.limits().shardSize()) : breadthFirst) {
            inner.defer(request -> !decidesOrder(request) && (breadthFirst != null || isCostly(request)));
        }
    }

    private boolean decidesOrder(AggregationRequest request) {
        int position = inner.level().indexOf(request.name());
        return paths.stream().anyMatch(path -> path != null && path.positions().getFirst() == position);
    }

    @Override
    protected List<Candidate> choose(int owner) throws IOException {
        Best<Candidate> best = new Best<>(spec.limits().shardSize(), order);
        int[] buckets = bucketsOf(owner);
        for (int bucket : buckets) {
            if (count(bucket) >= spec.limits().shardMinDocCount()) {
                best.offer(new Candidate(key(bucket), bucket, count(bucket), metrics(bucket)));
            }
        }
        boolean filledByCounts = spec.order().isByCountDescending()
                && buckets.length >= spec.limits().shardSize();
        if (spec.limits().minDocCount() == 0 && !filledByCounts) {
            offerEmpty(
                    best, Arrays.stream(buckets).mapToLong(this::key).sorted().toArray());
        }
        return best.toList();
    }

    private double[] metrics(int bucket) {
        context.checkCancelled();
        return BucketOrder.metrics(paths, path -> path.read(inner, bucket, reduction));
    }

    private void offerEmpty(Best<Candidate> best, long[] seen) throws IOException {
        if (allCodes == null) {
            allCodes = source.allCodes(context);
        }
        double[] metrics = metrics(NO_OWNER);
        for (long code : allCodes) {
            if (Arrays.binarySearch(seen, code) < 0 && (filter == null || filter.test(code))) {
                best.offer(new Candidate(code, NO_OWNER, 0, metrics));
            }
        }
    }

    @Override
    public Partial build(int owner) throws IOException {
        long otherCount = 0;
        for (int bucket : bucketsOf(owner)) {
            otherCount += count(bucket);
        }
        List<Candidate> candidates = owner == NO_OWNER && spec.looksBeyondMatches() ? choose(owner) : chosen(owner);
        List<PartialBucket> buckets = new ArrayList<>();
        for (Candidate candidate : candidates) {
            buckets.add(inner.bucket(source.key(candidate.code), candidate.docCount, candidate.bucket));
            otherCount -= candidate.docCount;
        }
        return spec.shareOf(buckets, otherCount, TermStyle.of(source));
    }
}
