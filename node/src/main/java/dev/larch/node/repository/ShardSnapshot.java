package dev.larch.node.repository;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One shard in a snapshot.
 *
 * @param newFiles how many of the files the repository did not have before, and {@code newBytes} their size
 * @param failure why the shard is not in the snapshot, or null
 */
public record ShardSnapshot(
        List<StoredFile> files,
        int newFiles,
        long newBytes,
        long startMillis,
        long millis,
        @Nullable String failure) {
    public static ShardSnapshot failed(String reason, long nowMillis) {
        return new ShardSnapshot(List.of(), 0, 0, nowMillis, 0, reason);
    }

    static ShardSnapshot parse(Json json) {
        JsonFields fields = json.asObject("shard").fields("shard");
        return new ShardSnapshot(
                fields.list("files").stream().map(StoredFile::parse).toList(),
                fields.integer("new_files", 0),
                fields.longValue("new_bytes", 0),
                fields.longValue("start", 0),
                fields.longValue("millis", 0),
                fields.string("failure"));
    }

    JsonObject toJson() {
        return JsonObject.builder()
                .put("files", files.stream().map(StoredFile::toJson).toList())
                .put("new_files", newFiles)
                .put("new_bytes", newBytes)
                .put("start", startMillis)
                .put("millis", millis)
                .putIfPresent("failure", failure)
                .build();
    }

    public long bytes() {
        return files.stream().mapToLong(StoredFile::length).sum();
    }
}
