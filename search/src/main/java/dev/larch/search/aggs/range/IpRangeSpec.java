package dev.larch.search.aggs.range;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.value.IpAddresses;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesSource;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** {@code ip_range}: a bucket for each range or block of addresses. */
public record IpRangeSpec(ValuesRequest values, List<RangeRequest> ranges, boolean keyed) implements AggregationSpec {
    public static IpRangeSpec parse(AggregationOptions options) {
        return new IpRangeSpec(
                ValuesRequest.parse(options),
                RangeRequest.parseAll(options, IpRangeSpec::parseRange),
                options.fields().bool("keyed", false));
    }

    private static RangeRequest parseRange(JsonFields fields) {
        String mask = fields.string("mask");
        if (mask == null) {
            return RangeRequest.parse(fields);
        }
        byte[][] block = IpAddresses.parseBlock(mask);
        byte[] end = IpAddresses.step(block[1], 1);
        return new RangeRequest(
                fields.string("key", mask),
                Arrays.equals(block[0], IpAddresses.lowest()) ? null : Json.of(IpAddresses.format(block[0], 0)),
                end == null ? null : Json.of(IpAddresses.format(end, 0)));
    }

    @Override
    public Shape shape() {
        return Shape.BUCKETS;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ValuesSource source = values.resolve(site, ValuesUse.ADDRESSES);
        List<RangeAggregator.Span> spans = new ArrayList<>();
        for (RangeRequest range : ranges) {
            String from = canonical(range.from());
            String to = canonical(range.to());
            String name = Objects.requireNonNullElse(from, "*") + "-" + Objects.requireNonNullElse(to, "*");
            JsonObject ends = JsonObject.builder()
                    .putIfPresent("from", from)
                    .putIfPresent("to", to)
                    .build();
            spans.add(new RangeAggregator.Span(
                    new RangeAggregator.Label(Objects.requireNonNullElse(range.key(), name), ends),
                    range.from() == null ? null : source.parse(range.from(), 0),
                    range.to() == null ? null : source.parse(range.to(), 0)));
        }
        return new RangeAggregator(site, source, RangeAggregator.sorted(spans, source));
    }

    private static @Nullable String canonical(@Nullable Json address) {
        return address == null ? null : IpAddresses.format(IpAddresses.parse(address.asString("range")), 0);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        return RangeAggregator.merge(partials, merging);
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        return RangeAggregator.finish("ip_range", keyed, partial, reduction);
    }
}
