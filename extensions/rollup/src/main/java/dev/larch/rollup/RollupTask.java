package dev.larch.rollup;

import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.persistent.TaskRun;
import dev.larch.server.plugin.PluginHost;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Sums up each finished bucket of time, again and again until it is stopped. A summary's id comes from its key, so doing
 * a stretch again after a crash writes the same documents.
 */
record RollupTask(PluginHost host) implements PersistentTaskKind {
    static final String NAME = "rollup/job";

    private static final String DONE_UNTIL = "done_until";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void validate(JsonObject params, ClusterState state) {
        RollupConfig.parse(params);
    }

    @Override
    public String describe(JsonObject params) {
        RollupConfig config = RollupConfig.parse(params);
        return "rollup of [" + config.source() + "] into [" + config.destination() + "]";
    }

    @Override
    public JsonObject run(TaskRun run) {
        RollupConfig config = RollupConfig.parse(run.params());
        JsonObject checkpoint = Objects.requireNonNullElse(run.checkpoint(), JsonObject.EMPTY);
        do {
            Long from = checkpoint.fields("checkpoint").longValue(DONE_UNTIL);
            long until = config.readyUntil(host.clock().millis());
            if ((from == null || until > from) && tryRollUp(run, config, from, until)) {
                JsonObject reached = JsonObject.of(DONE_UNTIL, until);
                run.task().reportStatus(() -> reached);
                run.saveCheckpoint(reached);
                checkpoint = reached;
            }
        } while (run.sleep(config.every()));
        return checkpoint;
    }

    /** Returns false if the cluster is busy or recovering, in which case the next turn tries again. */
    private boolean tryRollUp(TaskRun run, RollupConfig config, @Nullable Long from, long until) {
        try {
            host.call("POST", path(config.source(), "_refresh"), null);
            JsonObject afterKey = JsonObject.EMPTY;
            do {
                String search = path(config.source(), "_search?allow_partial_search_results=false");
                JsonObject page = host.call("POST", search, config.search(from, until, afterKey))
                        .object("aggregations")
                        .object("rollup");
                run.confirmAllocation();
                write(config, page.fields("rollup").list("buckets"));
                afterKey = page.object("after_key");
            } while (!afterKey.isEmpty());
            return true;
        } catch (LarchException failure) {
            if (failure.status() == 429
                    || failure.status() == 503
                    || run.cancellation().isCancelled()) {
                return false;
            }
            throw failure;
        }
    }

    private void write(RollupConfig config, List<Json> buckets) {
        List<JsonObject> lines = new ArrayList<>();
        for (Json entry : buckets) {
            JsonObject bucket = entry.asObject("bucket");
            JsonObject key = bucket.object("key");
            Instant start = Instant.ofEpochMilli(key.fields("key").longValue(config.dateField(), 0));
            lines.add(JsonObject.of("index", JsonObject.of("_id", UUID.nameUUIDFromBytes(JsonText.bytes(key)))));
            lines.add(key.with(config.dateField(), start).deepMerge(bucket.without("key")));
        }
        JsonObject reply = lines.isEmpty()
                ? JsonObject.EMPTY
                : host.call("POST", path(config.destination(), "_bulk"), Json.of(lines));
        for (Json item : reply.fields("bulk").list("items")) {
            JsonObject result = item.asObject("item").object("index");
            if (result.has("error")) {
                throw ErrorCode.STATUS
                        .error("a summary was refused: " + result.get("error"))
                        .withStatus(result.fields("item").integer("status", 500));
            }
        }
    }

    private static String path(String index, String api) {
        return "/" + URLEncoder.encode(index, StandardCharsets.UTF_8).replace("+", "%20") + "/" + api;
    }
}
