package dev.larch.server.logging;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.text.LogText;
import dev.larch.common.time.DateFormatter;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** Writes an entry of the log as one line of JSON, with the field names of the Elastic Common Schema. */
record JsonLines(String clusterName, String nodeName) {
    byte[] format(Instant time, Level level, String logger, String message, @Nullable Throwable failure) {
        JsonObject.Builder entry = JsonObject.builder()
                .put("@timestamp", DateFormatter.DEFAULT.format(time.toEpochMilli()))
                .put("log.level", level.name())
                .put("log.logger", logger)
                .put("message", LogText.oneLine(message))
                .put("process.thread.name", Thread.currentThread().getName())
                .put("cluster.name", clusterName)
                .putIfPresent("node.name", nodeName.isEmpty() ? null : nodeName);
        if (failure != null) {
            String reason = failure.getMessage();
            entry.put("error.type", failure.getClass().getName())
                    .putIfPresent("error.message", reason == null ? null : LogText.oneLine(reason))
                    .put("error.stack_trace", StackTraces.indented(failure).strip());
        }
        return (JsonText.text(entry.build()) + "\n").getBytes(StandardCharsets.UTF_8);
    }
}
