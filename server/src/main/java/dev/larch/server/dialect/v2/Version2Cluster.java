package dev.larch.server.dialect.v2;

import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.rest.Reply;

/** The cluster's APIs in the 2.4 dialect. */
final class Version2Cluster {
    private Version2Cluster() {}

    static Reply serve(Version2Call call) {
        Translation translation = call.translation();
        if (translation.action().startsWith(Version2Tables.ACTION_PREFIX)) {
            return Version2Tables.serve(call);
        }
        switch (translation.action()) {
            case "indices:monitor/stats", "cluster:monitor/nodes/stats" -> {
                return Version2Statistics.indices(call);
            }
            case "indices:monitor/recovery" -> {
                return Version2Statistics.recovery(call);
            }
            case "cluster:monitor/main" -> {
                return call.serve(root -> Translation.withVersion(root, "2.4.6"));
            }
            case "cluster:monitor/health" -> {
                if (translation.take("wait_for_relocating_shards") != null) {
                    translation.set("wait_for_no_relocating_shards", "true");
                }
            }
            case "cluster:monitor/tasks/lists", "cluster:admin/tasks/cancel" ->
                translation.rename("node_id", "nodes").rename("parent_task", "parent_task_id");
            default -> {}
        }
        return call.serve();
    }
}
