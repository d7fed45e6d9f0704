package dev.larch.server.api.snapshots;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.common.text.Versions;
import dev.larch.common.time.DateFormatter;
import dev.larch.node.indices.IndexCreation;
import dev.larch.node.repository.SnapshotInfo;
import dev.larch.node.snapshots.ShardProgress;
import dev.larch.node.snapshots.SnapshotListing;
import java.util.List;
import java.util.function.ToLongFunction;

/** Prints snapshots and their status. */
final class SnapshotReplies {
    private SnapshotReplies() {}

    static JsonObject info(SnapshotInfo info, boolean verbose) {
        JsonObject.Builder json =
                JsonObject.builder().put("snapshot", info.name()).put("uuid", info.uuid());
        if (verbose) {
            json.put("version_id", Integer.parseInt(IndexCreation.VERSION_ID)).put("version", Versions.API);
        }
        json.put("indices", info.indices())
                .put("data_streams", List.of())
                .put("state", info.state().name());
        if (!verbose) {
            return json.build();
        }
        return json.put("include_global_state", info.includesGlobalState())
                .putIfPresent("metadata", info.metadata())
                .putIfPresent("reason", info.reason())
                .put("start_time", DateFormatter.DEFAULT.format(info.startMillis()))
                .put("start_time_in_millis", info.startMillis())
                .put("end_time", DateFormatter.DEFAULT.format(info.endMillis()))
                .put("end_time_in_millis", info.endMillis())
                .put("duration_in_millis", Math.max(0, info.endMillis() - info.startMillis()))
                .put("failures", info.failures())
                .put(
                        "shards",
                        JsonObject.of("total", info.totalShards())
                                .with("failed", info.failures().size())
                                .with("successful", info.successfulShards()))
                .build();
    }

    static void writeStatus(JsonWriter out, SnapshotListing.SnapshotStatus status) {
        SnapshotInfo info = status.info();
        out.beginObject()
                .field("snapshot", info.name())
                .field("repository", status.repository())
                .field("uuid", info.uuid())
                .field(
                        "state",
                        info.state() == SnapshotInfo.State.IN_PROGRESS
                                ? "STARTED"
                                : info.state().name())
                .field("include_global_state", info.includesGlobalState());
        ShardProgress span = new ShardProgress(
                ShardProgress.Stage.INIT,
                0,
                0,
                0,
                0,
                0,
                0,
                info.startMillis(),
                Math.max(0, info.endMillis() - info.startMillis()),
                null);
        writeSummary(
                out, status.shards().values().stream().flatMap(List::stream).toList(), span);
        out.beginObject("indices");
        status.shards().forEach((index, shards) -> {
            writeSummary(out.beginObject(index), shards, ShardProgress.WAITING);
            out.beginObject("shards");
            for (int number = 0; number < shards.size(); number++) {
                ShardProgress shard = shards.get(number);
                writeStats(
                        out.beginObject(String.valueOf(number))
                                .field("stage", shard.stage().name()),
                        shard);
                out.fieldIfPresent("reason", shard.failure()).endObject();
            }
            out.endObject().endObject();
        });
        out.endObject().endObject();
    }

    private static void writeSummary(JsonWriter out, List<ShardProgress> shards, ShardProgress span) {
        ToLongFunction<ShardProgress.Stage> count =
                stage -> shards.stream().filter(shard -> shard.stage() == stage).count();
        out.beginObject("shards_stats")
                .field("initializing", count.applyAsLong(ShardProgress.Stage.INIT))
                .field("started", count.applyAsLong(ShardProgress.Stage.STARTED))
                .field("finalizing", 0)
                .field("done", count.applyAsLong(ShardProgress.Stage.DONE))
                .field("failed", count.applyAsLong(ShardProgress.Stage.FAILURE))
                .field("total", shards.size())
                .endObject();
        writeStats(out, shards.stream().reduce(span, ShardProgress::plus));
    }

    private static void writeStats(JsonWriter out, ShardProgress progress) {
        out.beginObject("stats");
        writeFiles(out, "incremental", progress.newFiles(), progress.newBytes());
        if (progress.copiedFiles() != progress.newFiles()) {
            writeFiles(out, "processed", progress.copiedFiles(), progress.copiedBytes());
        }
        writeFiles(out, "total", progress.files(), progress.bytes());
        out.field("start_time_in_millis", progress.startMillis())
                .millisField("time_in_millis", "time", progress.millis())
                .endObject();
    }

    private static void writeFiles(JsonWriter out, String name, long files, long bytes) {
        out.beginObject(name)
                .field("file_count", files)
                .bytesField("size_in_bytes", "size", bytes)
                .endObject();
    }
}
