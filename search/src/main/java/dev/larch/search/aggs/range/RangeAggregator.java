package dev.larch.search.aggs.range;

import dev.larch.common.json.JsonObject;
import dev.larch.search.aggs.bucket.KeyedAggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.LeafValues;
import dev.larch.search.aggs.values.ValueBatch;
import dev.larch.search.aggs.values.ValuesSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** Puts documents in the ranges that their values lie in. Ranges are given as codes, and may overlap. */
final class RangeAggregator extends KeyedAggregator {
    private final ValuesSource source;
    private final List<Span> spans;
    private final ValueBatch values;

    /** The buckets, in the order of their ranges, with how each is printed. */
    public record Share(List<PartialBucket> buckets, List<Label> labels, boolean formatted) implements Partial {}

    /** The name of a range and the members that describe its ends. */
    public record Label(String key, JsonObject ends) {}

    /** A range; an end that is null is open. */
    record Span(Label label, @Nullable Long from, @Nullable Long to) {}

    RangeAggregator(AggregatorSite site, ValuesSource source, List<Span> spans) throws IOException {
        super(site, CodeRange.below(spans.size()));
        this.source = source;
        this.spans = spans;
        this.values = new ValueBatch(site.memory());
    }

    /** Orders ranges by their lower end and then their upper one, as most replies list them. */
    static List<Span> sorted(List<Span> spans, ValuesSource source) {
        Comparator<Long> byValue = source::compare;
        return spans.stream()
                .sorted(Comparator.comparing(Span::from, Comparator.nullsFirst(byValue))
                        .thenComparing(Span::to, Comparator.nullsLast(byValue)))
                .toList();
    }

    @Override
    protected LeafValues keys(LeafReaderContext leaf) throws IOException {
        LeafValues read = source.forLeaf(leaf);
        return source.dictionary() == null ? numbersInRanges(read) : read.expand(values, this::addTerm);
    }

    private LeafValues numbersInRanges(LeafValues numbers) {
        long[] starts = spans.stream()
                .mapToLong(span -> span.from == null ? Long.MIN_VALUE : span.from)
                .toArray();
        long[] ends = spans.stream()
                .mapToLong(span -> span.to == null ? Long.MAX_VALUE : span.to)
                .toArray();
        return numbers.expand(values, (row, code, keys) -> {
            for (int index = 0; index < starts.length; index++) {
                if (code >= starts[index] && code < ends[index]) {
                    keys.add(row, index);
                }
            }
        });
    }

    private void addTerm(int row, long code, ValueBatch keys) {
        for (int index = 0; index < spans.size(); index++) {
            Span span = spans.get(index);
            if ((span.from == null || source.compare(code, span.from) >= 0)
                    && (span.to == null || source.compare(code, span.to) < 0)) {
                keys.add(row, index);
            }
        }
    }

    @Override
    public Partial build(int owner) throws IOException {
        return new Share(
                buildNumbered(owner, spans.size()),
                spans.stream().map(Span::label).toList(),
                source.field() != null);
    }

    /** The labels are those of an index that knows the field, if any does. */
    static Share merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        Share model = shares.stream().filter(Share::formatted).findFirst().orElse(shares.getFirst());
        return new Share(merging.buckets(shares, Share::buckets), model.labels, model.formatted);
    }

    static BucketsResult finish(String typeName, boolean keyed, Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        assert share.buckets.size() == share.labels.size() : "a bucket for each range";
        List<Bucket> buckets = new ArrayList<>();
        for (PartialBucket bucket : share.buckets) {
            Label label = share.labels.get(buckets.size());
            buckets.add(reduction.finish(
                    bucket,
                    label.key,
                    out -> out.fieldIfPresent("key", keyed ? null : label.key)
                            .members(label.ends)
                            .field("doc_count", bucket.docCount())));
        }
        return BucketsResult.of(typeName, buckets, keyed);
    }
}
