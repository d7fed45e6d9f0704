package dev.larch.node.tasks;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A task as it was at one moment. {@code runsOn} differs from the node in its id once a job has moved. */
public record TaskInfo(
        TaskId id,
        String runsOn,
        String type,
        String action,
        @Nullable String description,
        @Nullable Json status,
        long startMillis,
        long runningNanos,
        boolean cancellable,
        @Nullable TaskId parent,
        @Nullable String opaqueId,
        @Nullable String user) {

    /** Writes the task's members into an open object. */
    public void writeMembers(JsonWriter out) {
        out.field("node", id.node())
                .field("id", id.number())
                .field("type", type)
                .field("action", action);
        if (!runsOn.equals(id.node())) {
            out.field("executor_node", runsOn);
        }
        out.fieldIfPresent("status", status).fieldIfPresent("description", description);
        if (out.human()) {
            out.field("start_time", Instant.ofEpochMilli(startMillis).toString());
            out.field("running_time", Durations.format(Duration.ofNanos(runningNanos)));
        }
        out.field("start_time_in_millis", startMillis).field("running_time_in_nanos", runningNanos);
        out.field("cancellable", cancellable);
        out.fieldIfPresent("parent_task_id", parent == null ? null : parent.toString());
        out.beginObject("headers").fieldIfPresent("X-Opaque-Id", opaqueId).endObject();
    }

    public JsonObject toJson() {
        return JsonText.parseObject(JsonText.bytes(out -> {
            writeMembers(out.beginObject());
            out.endObject();
        }));
    }
}
