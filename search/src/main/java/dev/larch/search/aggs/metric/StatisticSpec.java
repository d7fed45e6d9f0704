package dev.larch.search.aggs.metric;

import dev.larch.common.text.Scalars;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.Aggregator;
import dev.larch.search.aggs.core.AggregatorSite;
import dev.larch.search.aggs.core.Merging;
import dev.larch.search.aggs.core.Partial;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.AggregationResult;
import dev.larch.search.aggs.result.CountResult;
import dev.larch.search.aggs.result.Moments;
import dev.larch.search.aggs.result.SingleValueResult;
import dev.larch.search.aggs.result.StatsResult;
import dev.larch.search.aggs.values.ValuesAggregator;
import dev.larch.search.aggs.values.ValuesRequest;
import dev.larch.search.aggs.values.ValuesUse;
import java.io.IOException;
import java.util.List;

/** {@code min}, {@code max}, {@code sum}, {@code avg}, {@code value_count}, {@code stats} and {@code extended_stats}. */
public record StatisticSpec(Statistic statistic, ValuesRequest values, double sigma) implements AggregationSpec {
    /** The numbers of some shards; those that the statistic does not need are left at their start. */
    public record Share(Moments moments, ValueFormat format) implements Partial {}

    public static StatisticSpec parse(AggregationOptions options) {
        Statistic statistic = Scalars.parseChoice(Statistic.class, options.type(), "type");
        double sigma = statistic == Statistic.EXTENDED_STATS ? options.notNegative("sigma", 2.0) : 0;
        return new StatisticSpec(statistic, ValuesRequest.parse(options), sigma);
    }

    @Override
    public Shape shape() {
        return Shape.SMALL_METRIC;
    }

    @Override
    public Aggregator create(AggregatorSite site) throws IOException {
        ValuesUse use = statistic == Statistic.VALUE_COUNT ? ValuesUse.ANYTHING : ValuesUse.NUMBERS;
        return new StatisticAggregator(site, values.resolve(site, use), statistic);
    }

    @Override
    public Partial merge(List<Partial> partials, Merging merging) {
        List<Share> shares = Partial.all(Share.class, partials);
        Moments moments = Moments.NONE;
        for (Share share : shares) {
            moments = moments.plus(share.moments);
        }
        return new Share(moments, ValuesAggregator.commonFormat(shares, Share::format));
    }

    @Override
    public AggregationResult finish(Partial partial, Reduction reduction) {
        Share share = (Share) partial;
        Moments moments = share.moments;
        ValueFormat format = share.format;
        String type = Scalars.nameOf(statistic);
        return switch (statistic) {
            case MIN -> new SingleValueResult(type, moments.min(), format);
            case MAX -> new SingleValueResult(type, moments.max(), format);
            case SUM -> new SingleValueResult(type, moments.sum(), format);
            case AVG -> new SingleValueResult(type, moments.average(), format);
            case VALUE_COUNT -> new CountResult(type, moments.count());
            case STATS -> new StatsResult(type, moments, null, format);
            case EXTENDED_STATS -> new StatsResult(type, moments, sigma, format);
        };
    }
}
