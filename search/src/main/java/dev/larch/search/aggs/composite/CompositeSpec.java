package dev.larch.search.aggs.composite;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationRequest;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.PartialBucket;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketKeys;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.values.ValuesAggregator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** {@code composite}: one page of all the combinations of several sources' keys, in the order of the keys. */
public record CompositeSpec(
        List<CompositeSource> sources, int size, @Nullable JsonObject after) implements AggregationSpec {

    /** The page of some shards, whose keys are lists, and the format of each part. */
    public record Share(List<PartialBucket> buckets, List<ValueFormat> formats) implements Partial {}

    public static CompositeSpec parse(AggregationOptions options) {
        JsonFields fields = options.fields();
        if (fields.get("sources") == null) {
            throw LarchException.illegalArgument("Required [sources]");
        }
        List<CompositeSource> sources =
                fields.list("sources").stream().map(CompositeSource::parse).toList();
        options.require(!sources.isEmpty(), "sources", "Composite [sources] cannot be null or empty");
        Set<String> names = new HashSet<>();
        List<String> repeated = sources.stream()
                .map(CompositeSource::name)
                .filter(name -> !names.add(name))
                .toList();
        options.require(
                repeated.isEmpty(), "sources", "Composite source names must be unique, found duplicates: " + repeated);
        JsonObject after = fields.object("after");
        if (after != null) {
            checkAfter(after, sources);
        }
        return new CompositeSpec(sources, options.positive("size", 10), after);
    }

    private static void checkAfter(JsonObject after, List<CompositeSource> sources) {
        if (after.size() != sources.size()) {
            throw LarchException.illegalArgument(
                    "[after] has " + after.size() + " value(s) but [sources] has " + sources.size());
        }
        for (CompositeSource source : sources) {
            Json value = after.get(source.name());
            if (value == null) {
                throw LarchException.illegalArgument("Missing value for [after." + source.name() + "]");
            }
            if (value.isNull() ? !source.withMissing() : !value.isScalar()) {
                throw LarchException.illegalArgument(
                        "Invalid value for [after." + source.name() + "], expected comparable, got [" + value + "]");
            }
        }
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public void validate(AggregationRequest self, List<AggregationRequest> parents) {
        for (AggregationRequest parent : parents) {
            if (parent.spec().shape() != Shape.SINGLE_BUCKET) {
                throw LarchException.illegalArgument(
                        "[composite] aggregation cannot be used with a parent aggregation of type: [" + parent.type()
                                + "]");
            }
        }
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        return new CompositeAggregator(site, this);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        List<ValueFormat> formats = IntStream.range(0, sources.size())
                .mapToObj(part -> ValuesAggregator.commonFormat(shares, share -> share.formats.get(part)))
                .toList();
        return new Share(page(merging.buckets(shares, Share::buckets)), formats);
    }

    /** A key that is past the page now stays so, whatever other shards have. */
    private List<PartialBucket> page(List<PartialBucket> buckets) {
        return buckets.stream().sorted(this::compare).limit(size).toList();
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        reduction.requireWithinLimit(size);
        Share share = (Share) partial;
        List<Bucket> buckets = new ArrayList<>();
        JsonObject before = JsonObject.EMPTY;
        for (PartialBucket bucket : page(share.buckets)) {
            JsonObject key = show((List<?>) bucket.key(), share.formats);
            buckets.add(reduction.finish(
                    bucket,
                    key.toJava().toString(),
                    out -> out.field("key", key).field("doc_count", bucket.docCount())));
            before = JsonObject.of("after_key", key);
        }
        return BucketsResult.of("composite", before, buckets);
    }

    private int compare(PartialBucket left, PartialBucket right) {
        int order = 0;
        for (int part = 0; order == 0 && part < sources.size(); part++) {
            order = sources.get(part)
                    .direction()
                    .apply(BucketKeys.compare(((List<?>) left.key()).get(part), ((List<?>) right.key()).get(part)));
        }
        return order;
    }

    private JsonObject show(List<?> key, List<ValueFormat> formats) {
        JsonObject.Builder shown = JsonObject.builder();
        for (int part = 0; part < sources.size(); part++) {
            shown.put(sources.get(part).name(), sources.get(part).show(key.get(part), formats.get(part)));
        }
        return shown.build();
    }
}
