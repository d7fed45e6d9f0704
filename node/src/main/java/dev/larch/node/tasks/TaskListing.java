package dev.larch.node.tasks;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.List;
import java.util.stream.Stream;

/** The tasks that a request of the task API found or changed, and the nodes that could not say. */
public record TaskListing(List<TaskInfo> tasks, List<LarchException> nodeFailures) {
    static LarchException failureOf(String nodeId, LarchException cause) {
        return ErrorCode.FAILED_NODE
                .error("Failed node [" + nodeId + "]", cause)
                .with("node_id", nodeId);
    }

    public TaskListing plus(List<TaskInfo> more) {
        return new TaskListing(Stream.concat(tasks.stream(), more.stream()).toList(), nodeFailures);
    }
}
