package dev.larch.search.aggs.terms;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.value.ValueKind;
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
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * {@code significant_terms} and {@code significant_text}: the terms that are unusually frequent in the documents.
 *
 * @param text how to read the terms from the stored text, where they do not come from the field's values
 * @param background the documents to compare with; null for the whole index
 */
public record SignificantTermsSpec(
        ValuesRequest values,
        @Nullable TextTerms text,
        TermLimits limits,
        TermFilter filter,
        @Nullable QuerySpec background,
        Significance significance)
        implements AggregationSpec {

    /** The best terms of each of some shards, with their frequencies in the backgrounds of the shards that chose them. */
    public record Share(
            List<PartialBucket> buckets,
            List<Long> backgroundCounts,
            long subsetSize,
            long backgroundSize,
            TermStyle style)
            implements Partial {}

    public static SignificantTermsSpec parse(AggregationOptions options) {
        boolean ofText = options.type().equals("significant_text");
        Json background = options.fields().get("background_filter");
        return new SignificantTermsSpec(
                ofText
                        ? ValuesRequest.ofField(options.fields().requiredString("field"), null)
                        : ValuesRequest.parseWithHint(options),
                ofText ? TextTerms.parse(options) : null,
                TermLimits.parse(options, 3, false),
                TermFilter.parse(options),
                background == null ? null : QueryParsers.parse(background, options.lookup()),
                Significance.parse(options));
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public boolean looksBeyondMatches() {
        return true;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ValuesSource source = text == null ? values.resolve(site, ValuesUse.TERMS) : text.resolve(site);
        if (source.kind() == ValueKind.DOUBLE) {
            throw ErrorCode.UNSUPPORTED_OPERATION.error("No support for examining floating point numerics");
        }
        if (values.script() != null) {
            throw LarchException.illegalArgument(
                    "[significant_terms] does not take a script, whose background is unknown");
        }
        return new SignificantTermsAggregator(site, source, this);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        List<PartialBucket> buckets = merging.buckets(shares, Share::buckets);
        Map<Object, Long> backgroundCounts = backgroundCounts(shares);
        return new Share(
                buckets,
                buckets.stream()
                        .map(bucket -> backgroundCounts.getOrDefault(bucket.key(), 0L))
                        .toList(),
                shares.stream().mapToLong(Share::subsetSize).sum(),
                shares.stream().mapToLong(Share::backgroundSize).sum(),
                TermStyle.common(shares.stream().map(Share::style).toList()));
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        Map<Object, Long> backgroundCounts = backgroundCounts(List.of(share));
        ToDoubleFunction<Significance.Counts> scorer = significance.scorer(reduction.scripts());
        List<Bucket> buckets = PartialBucket.inKeyOrder(share.buckets).stream()
                .filter(bucket -> bucket.docCount() >= limits.minDocCount())
                .map(bucket -> {
                    long inBackground = backgroundCounts.getOrDefault(bucket.key(), 0L);
                    Significance.Counts counts = new Significance.Counts(
                            bucket.docCount(), share.subsetSize, inBackground, share.backgroundSize);
                    return new Scored(bucket, scorer.applyAsDouble(counts), inBackground);
                })
                .filter(scored -> scored.score > 0)
                .sorted(Comparator.comparingDouble(Scored::score).reversed())
                .limit(limits.size())
                .map(scored -> share.style.finish(
                        scored.bucket,
                        reduction,
                        out -> out.field("score", scored.score).field("bg_count", scored.inBackground)))
                .toList();
        JsonObject totals = JsonObject.builder()
                .put("doc_count", share.subsetSize)
                .put("bg_count", share.backgroundSize)
                .build();
        return BucketsResult.of("sig" + share.style.letter() + "terms", totals, buckets);
    }

    private static Map<Object, Long> backgroundCounts(List<Share> shares) {
        Map<Object, Long> counts = new HashMap<>();
        for (Share share : shares) {
            for (int index = 0; index < share.buckets.size(); index++) {
                counts.merge(share.buckets.get(index).key(), share.backgroundCounts.get(index), Long::sum);
            }
        }
        return counts;
    }

    private record Scored(PartialBucket bucket, double score, long inBackground) {}
}
