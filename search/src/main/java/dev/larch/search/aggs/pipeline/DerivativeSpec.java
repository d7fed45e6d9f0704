package dev.larch.search.aggs.pipeline;

import dev.larch.common.json.JsonObject;
import dev.larch.common.unit.Durations;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.CalendarUnit;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.result.MetricNumbers;
import dev.larch.search.aggs.result.ResultPaths;
import dev.larch.search.aggs.result.SingleValueResult;
import java.util.List;

/**
 * {@code derivative}: the change from each bucket to the next.
 *
 * @param unitMillis the length to which the change is also normalized, or zero
 */
public record DerivativeSpec(PipelineInput input, long unitMillis) implements SeriesPipeline {
    public static DerivativeSpec parse(AggregationOptions options) {
        String unit = options.fields().string("unit");
        long unitMillis = 0;
        if (unit != null) {
            CalendarUnit calendar = CalendarUnit.find(unit);
            unitMillis = calendar == null ? Durations.parse(unit, "unit").toMillis() : calendar.averageMillis();
        }
        return new DerivativeSpec(PipelineInput.parse(options), unitMillis);
    }

    @Override
    public List<Bucket> apply(PipelineRequest self, BucketsResult parent, Reduction reduction) {
        List<Bucket> buckets = parent.buckets();
        for (int index = 1; index < buckets.size(); index++) {
            Bucket previous = buckets.get(index - 1);
            Bucket bucket = buckets.get(index);
            if (ResultPaths.resolve(previous, input.path()) != null || input.gaps() == GapPolicy.INSERT_ZEROS) {
                double change = input.read(bucket) - input.read(previous);
                double distance = ((Number) bucket.key()).doubleValue() - ((Number) previous.key()).doubleValue();
                self.addTo(
                        bucket.results(),
                        new SingleValueResult("derivative", change, input.format(), normalized(change, distance)));
            }
        }
        return buckets;
    }

    private JsonObject normalized(double change, double distance) {
        if (unitMillis <= 0) {
            return JsonObject.EMPTY;
        }
        double rate = change / (distance / (double) unitMillis);
        JsonObject.Builder members = JsonObject.builder().put("normalized_value", Double.isFinite(rate) ? rate : null);
        if (Double.isFinite(rate) && !input.format().isRaw()) {
            members.put("normalized_value_as_string", MetricNumbers.text(rate, input.format()));
        }
        return members.build();
    }
}
