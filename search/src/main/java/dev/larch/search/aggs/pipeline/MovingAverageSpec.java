package dev.larch.search.aggs.pipeline;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** {@code moving_avg}: what a model expects of each bucket from those before it, and of buckets yet to come. */
public record MovingAverageSpec(PipelineInput input, SmoothingModel model, int window, int predict, boolean minimize)
        implements SeriesPipeline {
    public static MovingAverageSpec parse(AggregationOptions options) {
        RequestScope.warn("The moving_avg aggregation has been deprecated in favor of the moving_fn aggregation.");
        JsonFields fields = options.fields();
        int window = options.positive("window", 5);
        SmoothingModel model = SmoothingModel.parse(
                fields.choice("model", SmoothingModel.Kind.SIMPLE), fields.objectOrEmpty("settings"), window);
        boolean minimize = fields.bool("minimize", model.kind() == SmoothingModel.Kind.HOLT_WINTERS);
        if (minimize && model.kind().parameters() == 0) {
            throw LarchException.validation("The [" + Scalars.nameOf(model.kind()) + "] model cannot be minimized.");
        }
        int predict = fields.has("predict") ? options.positive("predict", 1) : 0;
        return new MovingAverageSpec(PipelineInput.parse(options), model, window, predict, minimize);
    }

    @Override
    public List<Bucket> apply(PipelineRequest self, BucketsResult parent, Reduction reduction) {
        List<Bucket> series = withValues(parent.buckets());
        double[] values = series.stream().mapToDouble(input::read).toArray();
        SmoothingModel fitted = minimize ? fit(values) : model;
        for (int index = 0; index < values.length; index++) {
            reduction.checkCancelled();
            double[] before = windowBefore(values, index);
            if (before.length >= fitted.valuesNeeded()) {
                emit(self, series.get(index), fitted.forecast(before, 1)[0]);
            }
        }
        double[] last = windowBefore(values, values.length);
        UnaryOperator<Bucket> successor = parent.successor();
        if (predict == 0 || successor == null || last.length < fitted.valuesNeeded()) {
            return parent.buckets();
        }
        reduction.requireRoomFor(predict);
        List<Bucket> buckets = new ArrayList<>(parent.buckets());
        int position = buckets.indexOf(series.getLast());
        for (double prediction : fitted.forecast(last, predict)) {
            if (++position == buckets.size()) {
                buckets.add(successor.apply(buckets.getLast()));
            }
            emit(self, buckets.get(position), prediction);
        }
        return buckets;
    }

    private double[] windowBefore(double[] values, int end) {
        return Arrays.copyOfRange(values, Math.max(0, end - window), end);
    }

    /** The parameters, in steps of a tenth, that best forecast the last window from the one before it. */
    private SmoothingModel fit(double[] values) {
        double[] actual = windowBefore(values, values.length);
        double[] training = windowBefore(values, values.length - actual.length);
        if (training.length < window) {
            return model;
        }
        SmoothingModel best = model;
        double leastError = squaredError(model, training, actual);
        for (SmoothingModel candidate : model.variants()) {
            double error = squaredError(candidate, training, actual);
            if (error < leastError) {
                leastError = error;
                best = candidate;
            }
        }
        return best;
    }

    private static double squaredError(SmoothingModel candidate, double[] training, double[] actual) {
        double[] forecast = candidate.forecast(training, actual.length);
        double error = 0;
        for (int index = 0; index < actual.length; index++) {
            error += (forecast[index] - actual[index]) * (forecast[index] - actual[index]);
        }
        return error;
    }
}
