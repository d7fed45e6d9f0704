package dev.larch.server.dialect.version2;

import dev.larch.server.dialect.step.Translation;
import dev.larch.server.rest.Reply;

/** The cluster's APIs in the 2.4 dialect. */
final class Version2Cluster {
    private Version2Cluster() {}

    static Reply health(Translation call) {
        if (call.take("wait_for_relocating_shards") != null) {
            call.set("wait_for_no_relocating_shards", "true");
        }
        return call.serve();
    }

    static Reply tasks(Translation call) {
        return call.rename("node_id", "nodes")
                .rename("parent_task", "parent_task_id")
                .serve();
    }
}
