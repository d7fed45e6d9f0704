package dev.larch.search.aggs;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import dev.larch.search.aggs.bucket.AdjacencyMatrixSpec;
import dev.larch.search.aggs.bucket.FilterSpec;
import dev.larch.search.aggs.bucket.FiltersSpec;
import dev.larch.search.aggs.bucket.GeoGridSpec;
import dev.larch.search.aggs.bucket.GlobalSpec;
import dev.larch.search.aggs.bucket.JoinSpec;
import dev.larch.search.aggs.bucket.MissingSpec;
import dev.larch.search.aggs.bucket.NestedBucketSpec;
import dev.larch.search.aggs.bucket.ReverseNestedSpec;
import dev.larch.search.aggs.bucket.SamplerSpec;
import dev.larch.search.aggs.composite.CompositeSpec;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.AggregationSpec;
import dev.larch.search.aggs.core.PipelineSpec;
import dev.larch.search.aggs.histogram.AutoDateHistogramSpec;
import dev.larch.search.aggs.histogram.DateHistogramSpec;
import dev.larch.search.aggs.histogram.HistogramSpec;
import dev.larch.search.aggs.histogram.VariableWidthSpec;
import dev.larch.search.aggs.metric.CardinalitySpec;
import dev.larch.search.aggs.metric.GeoBoundsSpec;
import dev.larch.search.aggs.metric.GeoCentroidSpec;
import dev.larch.search.aggs.metric.MatrixStatsSpec;
import dev.larch.search.aggs.metric.MedianDeviationSpec;
import dev.larch.search.aggs.metric.PercentilesSpec;
import dev.larch.search.aggs.metric.ScriptedMetricSpec;
import dev.larch.search.aggs.metric.StatisticSpec;
import dev.larch.search.aggs.metric.TopHitsSpec;
import dev.larch.search.aggs.metric.WeightedAverageSpec;
import dev.larch.search.aggs.pipeline.BucketMetricSpec;
import dev.larch.search.aggs.pipeline.BucketScriptSpec;
import dev.larch.search.aggs.pipeline.BucketSortSpec;
import dev.larch.search.aggs.pipeline.CumulativeSumSpec;
import dev.larch.search.aggs.pipeline.DerivativeSpec;
import dev.larch.search.aggs.pipeline.MovingAverageSpec;
import dev.larch.search.aggs.pipeline.MovingFunctionSpec;
import dev.larch.search.aggs.pipeline.SerialDiffSpec;
import dev.larch.search.aggs.range.GeoDistanceRangeSpec;
import dev.larch.search.aggs.range.IpRangeSpec;
import dev.larch.search.aggs.range.RangeBucketsSpec;
import dev.larch.search.aggs.terms.RareTermsSpec;
import dev.larch.search.aggs.terms.SignificantTermsSpec;
import dev.larch.search.aggs.terms.TermBucketsSpec;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The table of aggregations: the parser of each, by the name of its type. */
public final class AggregationTypes {
    private AggregationTypes() {}

    /** The types of values that each aggregation over documents takes; "other" for one that reads no single source. */
    public static SortedMap<String, List<String>> valueTypes() {
        SortedMap<String, List<String>> types = new TreeMap<>();
        BiConsumer<String, String> declare = (values, names) ->
                Scalars.splitCommas(names).forEach(name -> types.put(name, Scalars.splitCommas(values)));
        declare.accept(
                "boolean,date,numeric",
                "min,max,sum,avg,stats,extended_stats,weighted_avg,percentiles,percentile_ranks");
        declare.accept(
                "boolean,date,numeric",
                "median_absolute_deviation,range,date_range,auto_date_histogram,variable_width_histogram");
        declare.accept("boolean,date,numeric,range", "histogram,date_histogram");
        declare.accept("boolean,bytes,date,ip,numeric", "terms,rare_terms,significant_terms,diversified_sampler");
        declare.accept("boolean,bytes,date,geopoint,ip,numeric,range", "value_count,cardinality,missing");
        declare.accept("geopoint", "geo_bounds,geo_centroid,geo_distance,geohash_grid,geotile_grid");
        declare.accept("ip", "ip_range");
        declare.accept("other", "top_hits,scripted_metric,matrix_stats,significant_text,composite,filter,filters");
        declare.accept("other", "adjacency_matrix,global,nested,reverse_nested,sampler,children,parent");
        return types;
    }

    /** Null if the type is no aggregation over documents. */
    static @Nullable AggregationSpec parseAggregation(AggregationOptions options) {
        return switch (options.type()) {
            case "min", "max", "sum", "avg", "value_count", "stats", "extended_stats" -> StatisticSpec.parse(options);
            case "weighted_avg" -> WeightedAverageSpec.parse(options);
            case "cardinality" -> CardinalitySpec.parse(options);
            case "percentiles", "percentile_ranks" -> PercentilesSpec.parse(options);
            case "median_absolute_deviation" -> MedianDeviationSpec.parse(options);
            case "geo_bounds" -> GeoBoundsSpec.parse(options);
            case "geo_centroid" -> GeoCentroidSpec.parse(options);
            case "top_hits" -> TopHitsSpec.parse(options);
            case "scripted_metric" -> ScriptedMetricSpec.parse(options);
            case "matrix_stats" -> MatrixStatsSpec.parse(options);
            case "terms" -> TermBucketsSpec.parse(options);
            case "rare_terms" -> RareTermsSpec.parse(options);
            case "significant_terms", "significant_text" -> SignificantTermsSpec.parse(options);
            case "histogram" -> HistogramSpec.parse(options);
            case "date_histogram" -> DateHistogramSpec.parse(options);
            case "auto_date_histogram" -> AutoDateHistogramSpec.parse(options);
            case "variable_width_histogram" -> VariableWidthSpec.parse(options);
            case "range", "date_range" -> RangeBucketsSpec.parse(options);
            case "ip_range" -> IpRangeSpec.parse(options);
            case "geo_distance" -> GeoDistanceRangeSpec.parse(options);
            case "geohash_grid", "geotile_grid" -> GeoGridSpec.parse(options);
            case "composite" -> CompositeSpec.parse(options);
            case "filter" -> FilterSpec.parse(options);
            case "filters" -> FiltersSpec.parse(options);
            case "adjacency_matrix" -> AdjacencyMatrixSpec.parse(options);
            case "children", "parent" -> JoinSpec.parse(options);
            case "global" -> new GlobalSpec();
            case "missing" -> MissingSpec.parse(options);
            case "nested" -> NestedBucketSpec.parse(options);
            case "reverse_nested" -> ReverseNestedSpec.parse(options);
            case "sampler", "diversified_sampler" -> SamplerSpec.parse(options);
            default -> null;
        };
    }

    static PipelineSpec parsePipeline(AggregationOptions options) {
        return switch (options.type()) {
            case "avg_bucket",
                    "sum_bucket",
                    "min_bucket",
                    "max_bucket",
                    "stats_bucket",
                    "extended_stats_bucket",
                    "percentiles_bucket" -> BucketMetricSpec.parse(options);
            case "derivative" -> DerivativeSpec.parse(options);
            case "cumulative_sum" -> CumulativeSumSpec.parse(options);
            case "serial_diff" -> SerialDiffSpec.parse(options);
            case "moving_fn" -> MovingFunctionSpec.parse(options);
            case "moving_avg" -> MovingAverageSpec.parse(options);
            case "bucket_script", "bucket_selector" -> BucketScriptSpec.parse(options);
            case "bucket_sort" -> BucketSortSpec.parse(options);
            default -> throw LarchException.parsing("Unknown aggregation type [" + options.type() + "]");
        };
    }
}
