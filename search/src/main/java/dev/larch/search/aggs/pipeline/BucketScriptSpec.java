package dev.larch.search.aggs.pipeline;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.value.ValueFormat;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptRun;
import dev.larch.script.ScriptSource;
import dev.larch.search.aggs.core.AggregationOptions;
import dev.larch.search.aggs.core.PipelineRequest;
import dev.larch.search.aggs.core.PipelineSpec;
import dev.larch.search.aggs.core.Reduction;
import dev.larch.search.aggs.result.Bucket;
import dev.larch.search.aggs.result.BucketsResult;
import dev.larch.search.aggs.result.SingleValueResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * {@code bucket_script} and {@code bucket_selector}: a script over the numbers of each bucket.
 *
 * @param variables the path of each parameter of the script
 * @param selects whether the script decides which buckets stay, rather than adding a value to them
 */
public record BucketScriptSpec(
        Map<String, String> variables, ScriptSource script, GapPolicy gaps, ValueFormat format, boolean selects)
        implements PipelineSpec.Parent {
    public static BucketScriptSpec parse(AggregationOptions options) {
        boolean selects = options.type().equals("bucket_selector");
        return new BucketScriptSpec(
                variables(options.fields().required(PipelineInput.BUCKETS_PATH)),
                options.requiredScript("script"),
                GapPolicy.parse(options),
                selects ? ValueFormat.RAW : PipelineInput.parseFormat(options),
                selects);
    }

    private static Map<String, String> variables(Json paths) {
        Map<String, String> variables = new LinkedHashMap<>();
        switch (paths) {
            case JsonObject named -> named.forEach((name, path) -> variables.put(name, path.asString(name)));
            case JsonArray listed ->
                listed.asStrings(PipelineInput.BUCKETS_PATH)
                        .forEach(path -> variables.put("_value" + variables.size(), path));
            default -> variables.put("_value", paths.asString(PipelineInput.BUCKETS_PATH));
        }
        return variables;
    }

    @Override
    public List<String> paths() {
        return List.copyOf(variables.values());
    }

    @Override
    public boolean needsSeries() {
        return false;
    }

    @Override
    public List<Bucket> apply(PipelineRequest self, BucketsResult parent, Reduction reduction) {
        ScriptContext context = selects ? ScriptContext.AGGREGATION_SELECTOR : ScriptContext.BUCKET_AGGREGATION;
        ScriptRun run = reduction.scripts().compile(script, context).newRun();
        List<Bucket> kept = new ArrayList<>();
        for (Bucket bucket : parent.buckets()) {
            boolean complete = bind(run, bucket);
            if (!selects || run.runAsBoolean()) {
                kept.add(bucket);
            }
            if (!selects && complete && run.run() instanceof Number value) {
                self.addTo(bucket.results(), SingleValueResult.simple(value.doubleValue(), format));
            }
        }
        return kept;
    }

    /** Returns whether every variable has a value. */
    private boolean bind(ScriptRun run, Bucket bucket) {
        boolean complete = true;
        for (Map.Entry<String, String> variable : variables.entrySet()) {
            double value = gaps.read(bucket, variable.getValue());
            complete &= !Double.isNaN(value);
            run.params().put(variable.getKey(), value);
        }
        return complete;
    }
}
