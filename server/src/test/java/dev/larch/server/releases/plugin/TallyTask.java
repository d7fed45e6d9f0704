package dev.larch.server.releases.plugin;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.node.persistent.PersistentTaskKind;
import dev.larch.node.persistent.TaskRun;
import dev.larch.server.plugin.PluginHost;
import java.time.Duration;
import java.util.Objects;

/** Counts its own starts in its checkpoint, and keeps the count in a document until it is stopped. */
record TallyTask(PluginHost host) implements PersistentTaskKind {
    static final String NAME = "tally/count";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public void validate(JsonObject params, ClusterState state) {
        if (!params.has("label") || state.nodes().isEmpty()) {
            throw LarchException.illegalArgument("a tally needs a [label] and a node");
        }
    }

    @Override
    public boolean isEligible(ClusterNode node, JsonObject params, ClusterState state) {
        return node.holdsData() && node.name().startsWith("node-");
    }

    @Override
    public String describe(JsonObject params) {
        return "tally of " + params.fields("tally").requiredString("label");
    }

    @Override
    public JsonObject run(TaskRun run) {
        JsonObject before = Objects.requireNonNullElse(run.checkpoint(), JsonObject.EMPTY);
        JsonObject tally = run.params().with("starts", before.fields("tally").integer("starts", 0) + 1);
        run.saveCheckpoint(tally);
        run.task().reportStatus(() -> tally);
        boolean written = false;
        do {
            written = written || tryWrite(run, tally);
        } while (run.sleep(Duration.ofMillis(200)));
        return tally;
    }

    private boolean tryWrite(TaskRun run, JsonObject tally) {
        String id = tally.fields("tally").requiredString("id");
        try {
            run.confirmAllocation();
            host.call("PUT", "/" + TallyPlugin.INDEX.get(host.settings()) + "/_doc/" + id, tally);
            return true;
        } catch (LarchException failure) {
            if (failure.status() == 503 || run.cancellation().isCancelled()) {
                return false;
            }
            throw failure;
        }
    }
}
