package dev.larch.server.api.monitoring.replies;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWritable;
import dev.larch.common.text.Scalars;
import dev.larch.node.monitoring.diagnosis.Diagnosis;
import dev.larch.node.monitoring.diagnosis.Fix;
import dev.larch.node.monitoring.diagnosis.Problem;
import dev.larch.node.monitoring.diagnosis.Witness;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The reply of {@code _cluster/diagnose}, in which each fix is a request that can be sent as it is. */
public final class DiagnosisReply {
    private final StatsWriter out;

    private DiagnosisReply(StatsWriter out) {
        this.out = out;
    }

    public static JsonWritable of(Diagnosis diagnosis) {
        return StatsWriter.object(out -> new DiagnosisReply(out).write(diagnosis));
    }

    private void write(Diagnosis diagnosis) {
        out.put("status", Scalars.nameOf(diagnosis.status()));
        if (!diagnosis.unavailable().isEmpty()) {
            out.objects("unavailable", diagnosis.unavailable(), this::problem);
        }
        out.objects("unassigned", diagnosis.unassigned(), this::problem)
                .objects("blocks", diagnosis.blocks(), this::problem);
        if (!diagnosis.witnesses().isEmpty()) {
            out.objects("witnesses", diagnosis.witnesses(), this::witness);
        }
    }

    private void problem(Problem problem) {
        out.put("cause", problem.cause())
                .put("explanation", problem.explanation())
                .put("advice", problem.advice())
                .count("count", problem.affected().size())
                .objects("affected", problem.affected(), this::affected)
                .objects("fixes", problem.fixes(), this::fix);
    }

    private void affected(Problem.Affected affected) {
        switch (affected) {
            case Problem.WholeCluster _ -> out.put("cluster", true);
            case Problem.BlockedIndex blocked -> out.put("index", blocked.index());
            case Problem.UnavailableShard shard ->
                out.put("index", shard.index()).count("shard", shard.shard()).put("explanation", shard.explanation());
            case Problem.UnassignedCopy copy ->
                out.put("index", copy.index())
                        .count("shard", copy.shard())
                        .put("primary", copy.primary())
                        .putIfPresent("details", copy.details());
        }
    }

    private void fix(Fix fix) {
        switch (fix) {
            case Fix.ResetOnIndex(String index, List<String> keys) -> setOnIndex(index, nulls(keys));
            case Fix.SetReplicas(String index, int replicas) ->
                setOnIndex(index, JsonObject.of("index.number_of_replicas", replicas));
            case Fix.EndDelay(String index) ->
                setOnIndex(index, JsonObject.of("index.unassigned.node_left.delayed_timeout", "0"));
            case Fix.ResetOnCluster(List<String> keys) ->
                request(
                        "PUT",
                        "/_cluster/settings",
                        JsonObject.of("persistent", nulls(keys)).with("transient", nulls(keys)));
            case Fix.RetryFailed _ -> request("POST", "/_cluster/reroute?retry_failed=true", null);
            case Fix.StartEmpty empty ->
                request("POST", "/_cluster/reroute", JsonObject.of("commands", List.of(command(empty))));
        }
    }

    private static JsonObject command(Fix.StartEmpty empty) {
        JsonObject arguments = JsonObject.builder()
                .put("index", empty.index())
                .put("shard", empty.shard())
                .put("node", empty.nodeId())
                .put("accept_data_loss", false)
                .build();
        return JsonObject.of("allocate_empty_primary", arguments);
    }

    private void setOnIndex(String index, JsonObject settings) {
        request("PUT", "/" + URLEncoder.encode(index, StandardCharsets.UTF_8) + "/_settings", settings);
    }

    private void request(String method, String path, @Nullable JsonObject body) {
        out.put("method", method).put("path", path).putIfPresent("body", body);
    }

    private static JsonObject nulls(List<String> keys) {
        JsonObject.Builder settings = JsonObject.builder();
        keys.forEach(key -> settings.put(key, null));
        return settings.build();
    }

    private void witness(Witness witness) {
        out.put("index", witness.index())
                .count("shard", witness.shard())
                .put("state", Scalars.nameOf(witness.state()))
                .put("node_id", witness.nodeId())
                .putIfPresent(
                        "node_name",
                        witness.node() == null ? null : witness.node().name());
    }
}
