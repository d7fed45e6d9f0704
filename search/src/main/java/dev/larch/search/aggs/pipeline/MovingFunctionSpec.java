package dev.larch.search.aggs.pipeline;

import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptRun;
import dev.larch.script.ScriptSource;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import java.util.Arrays;
import java.util.List;

/** {@code moving_fn}: a script over the values of the buckets before each one, or around it when shifted. */
public record MovingFunctionSpec(PipelineInput input, ScriptSource script, int window, int shift)
        implements SeriesPipeline {
    public static MovingFunctionSpec parse(AggregationOptions options) {
        int window = options.fields().required("window").asInt("window");
        options.require(window > 0, "window", "[window] must be a positive, non-zero integer.");
        return new MovingFunctionSpec(
                PipelineInput.parse(options),
                options.requiredScript("script"),
                window,
                options.fields().integer("shift", 0));
    }

    @Override
    public List<Bucket> apply(PipelineRequest self, BucketsResult parent, Reduction reduction) {
        ScriptRun run = reduction
                .scripts()
                .compile(script, ScriptContext.MOVING_FUNCTION)
                .newRun();
        List<Bucket> series = withValues(parent.buckets());
        double[] values = series.stream().mapToDouble(input::read).toArray();
        for (int index = 0; index < values.length; index++) {
            reduction.checkCancelled();
            long end = (long) index + shift;
            int from = Math.clamp(end - window, 0, values.length);
            run.set("values", Arrays.copyOfRange(values, from, Math.clamp(end, 0, values.length)));
            emit(self, series.get(index), run.runAsDouble());
        }
        return parent.buckets();
    }
}
