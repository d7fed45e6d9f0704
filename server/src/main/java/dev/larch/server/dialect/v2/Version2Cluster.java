package dev.larch.server.dialect.v2;

import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.rest.Reply;

/** The cluster's APIs in the 2.4 dialect. */
final class Version2Cluster {
    private Version2Cluster() {}

    static Reply serve(Version2Call call) {
        Translation translation = call.translation();
        switch (translation.action()) {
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
