package dev.larch.search.aggs.histogram;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.result.NamedResults;
import dev.larch.search.aggs.values.CodeRange;
import dev.larch.search.aggs.values.ValuesSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The buckets of a histogram on some shards, under the keys of its {@link Rounding}.
 *
 * @param empty the partials inside a bucket without documents
 * @param extended the keys that the reply must reach; an end of the longs stands for no demand
 */
public record HistogramShare(List<PartialBucket> buckets, List<Partial> empty, ValueFormat format, CodeRange extended)
        implements Partial {

    /** All but the buckets comes from an index that has documents with the field, if any does. */
    static HistogramShare merge(List<HistogramShare> shares, Merging merging) {
        HistogramShare model = shares.stream()
                .filter(share -> !share.buckets.isEmpty())
                .findFirst()
                .orElse(shares.getFirst());
        return new HistogramShare(
                merging.buckets(shares, HistogramShare::buckets), model.empty, model.format, model.extended);
    }

    BucketsResult finish(String typeName, Rounding rounding, HistogramOptions options, Reduction reduction) {
        List<PartialBucket> merged = PartialBucket.inKeyOrder(buckets);
        if (options.minDocCount() == 0) {
            merged = withoutGaps(merged, rounding, reduction);
        } else {
            merged.removeIf(bucket -> bucket.docCount() < options.minDocCount());
        }
        List<Bucket> finished = new ArrayList<>(merged.size());
        for (PartialBucket bucket : options.order().sort(merged, reduction)) {
            finished.add(finish(bucket, rounding, reduction));
        }
        UnaryOperator<Bucket> successor = last -> {
            long code = last.key() instanceof Double key
                    ? ValuesSource.encode(key + halfWidth(rounding))
                    : (Long) last.key();
            return bucket(rounding.next(rounding.round(code)), 0, rounding, new NamedResults());
        };
        return new BucketsResult(typeName, finished, options.keyed(), JsonObject.EMPTY, JsonObject.EMPTY, successor);
    }

    private static double halfWidth(Rounding rounding) {
        return rounding instanceof NumberRounding numbers ? numbers.interval() / 2 : 0;
    }

    private List<PartialBucket> withoutGaps(List<PartialBucket> buckets, Rounding rounding, Reduction reduction) {
        boolean hasMin = extended.min() != Long.MIN_VALUE;
        boolean hasMax = extended.max() != Long.MAX_VALUE;
        if (buckets.isEmpty() && !(hasMin && hasMax)) {
            return buckets;
        }
        long first = Math.min(
                hasMin ? extended.min() : Long.MAX_VALUE,
                buckets.isEmpty() ? Long.MAX_VALUE : keyOf(buckets.getFirst()));
        long last = Math.max(
                hasMax ? extended.max() : Long.MIN_VALUE,
                buckets.isEmpty() ? Long.MIN_VALUE : keyOf(buckets.getLast()));
        List<PartialBucket> all = new ArrayList<>();
        int position = 0;
        long key = first;
        while (key <= last) {
            reduction.requireRoomFor(all.size() + 1L);
            boolean reported = position < buckets.size() && keyOf(buckets.get(position)) <= key;
            all.add(reported ? buckets.get(position++) : new PartialBucket(key, 0, empty));
            key = rounding.next(keyOf(all.getLast()));
        }
        return all;
    }

    private static long keyOf(PartialBucket bucket) {
        return (Long) bucket.key();
    }

    Bucket finish(PartialBucket bucket, Rounding rounding, Reduction reduction) {
        reduction.countBuckets(1);
        return bucket(keyOf(bucket), bucket.docCount(), rounding, reduction.finishInside(bucket.partials()));
    }

    private Bucket bucket(long roundedKey, long docCount, Rounding rounding, NamedResults results) {
        Object key = rounding.shown(roundedKey);
        String text = String.valueOf(ValuesSource.show(key, format));
        Consumer<JsonWriter> head = out -> {
            if (!format.isRaw()) {
                out.field("key_as_string", text);
            }
            out.field("key", key).field("doc_count", docCount);
        };
        return new Bucket(key, text, docCount, head, results);
    }
}
