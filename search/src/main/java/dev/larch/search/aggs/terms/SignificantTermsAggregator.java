package dev.larch.search.aggs.terms;

import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.aggs.bucket.Best;
import dev.larch.search.aggs.bucket.TopBucketsAggregator;
import dev.larch.search.aggs.core.AggregationContext;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.jspecify.annotations.Nullable;

/** Scores each owner's terms against their frequency in the shard's background, and keeps the best. */
final class SignificantTermsAggregator extends TermAggregator<SignificantTermsAggregator.Candidate> {
    private final AggregationContext context;
    private final TermLimits limits;
    private final ToDoubleFunction<Significance.Counts> scorer;
    private final @Nullable Query background;
    private final long backgroundSize;
    private final Map<Long, Long> backgroundCounts = new HashMap<>();
    private long[] subsetSizes = new long[0];

    record Candidate(long code, int bucket, long inBackground, double score) implements Choice {}

    SignificantTermsAggregator(AggregatorSite site, ValuesSource source, SignificantTermsSpec spec) throws IOException {
        super(site, source, spec.filter());
        this.context = site.context();
        this.limits = spec.limits();
        this.scorer = spec.significance().scorer(context.queries().scripts());
        this.background =
                spec.background() == null ? null : context.queries().visibleOnly(site.query(spec.background()));
        this.backgroundSize = background == null
                ? context.reader().maxDoc()
                : context.searcher().count(background);
        if (hasManyTerms(limits.shardSize())) {
            inner.defer(TopBucketsAggregator::isCostly);
        }
    }

    @Override
    protected boolean needsOnlyCounts() {
        return false;
    }

    @Override
    protected LeafValues keys(LeafReaderContext leaf) throws IOException {
        LeafValues terms = super.keys(leaf);
        return (batch, into) -> {
            for (int row = 0; row < batch.size; row++) {
                subsetSizes = memory.grow(subsetSizes, batch.buckets[row] + 1L);
                subsetSizes[batch.buckets[row]]++;
            }
            terms.read(batch, into);
        };
    }

    @Override
    protected List<Candidate> choose(int owner) throws IOException {
        Comparator<Candidate> byScore = Comparator.comparingDouble(Candidate::score);
        Best<Candidate> best = new Best<>(
                limits.shardSize(),
                byScore.reversed().thenComparing((left, right) -> source.compare(left.code, right.code)));
        for (int bucket : bucketsOf(owner)) {
            if (count(bucket) >= limits.shardMinDocCount()) {
                long inBackground = backgroundCount(key(bucket));
                double score = scorer.applyAsDouble(
                        new Significance.Counts(count(bucket), subsetSizes[owner], inBackground, backgroundSize));
                best.offer(new Candidate(key(bucket), bucket, inBackground, score));
            }
        }
        return best.toList();
    }

    private long backgroundCount(long code) throws IOException {
        FieldType field = source.field();
        Long known = backgroundCounts.get(code);
        if (field == null || known != null) {
            return known == null ? 0 : known;
        }
        context.checkCancelled();
        memory.reserve(80);
        Object key = source.key(code);
        Object value = source.format().isRaw() ? key : ValuesSource.show(key, source.format());
        long count = count(field.termQuery(value, context.queries()));
        backgroundCounts.put(code, count);
        return count;
    }

    private long count(Query withTerm) throws IOException {
        if (background == null) {
            return withTerm instanceof TermQuery term
                    ? context.reader().docFreq(term.getTerm())
                    : context.searcher().count(withTerm);
        }
        return context.searcher()
                .count(new BooleanQuery.Builder()
                        .add(withTerm, BooleanClause.Occur.FILTER)
                        .add(background, BooleanClause.Occur.FILTER)
                        .build());
    }

    @Override
    public Partial build(int owner) throws IOException {
        List<PartialBucket> buckets = new ArrayList<>();
        for (Candidate candidate : chosen(owner)) {
            buckets.add(inner.bucket(source.key(candidate.code), count(candidate.bucket), candidate.bucket));
        }
        return new SignificantTermsSpec.Share(
                buckets,
                chosen(owner).stream().map(Candidate::inBackground).toList(),
                owner < subsetSizes.length ? subsetSizes[owner] : 0,
                backgroundSize,
                TermStyle.of(source));
    }
}
