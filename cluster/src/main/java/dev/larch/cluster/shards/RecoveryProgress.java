package dev.larch.cluster.shards;

import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.definition.ShardId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Counts what a recovery does while it runs. Any thread may use it. */
public final class RecoveryProgress {
    private final ShardId shard;
    private final String type;
    private final boolean primary;
    private final JsonObject source;
    private final long startMillis;
    private final Map<String, CopyRecovery.RecoveredFile> files = new LinkedHashMap<>();
    private CopyRecovery.Stage stage = CopyRecovery.Stage.INDEX;
    private @Nullable String sourceNodeId;
    private long stopMillis;
    private long operations;
    private long throttledNanos;

    RecoveryProgress(ShardId shard, String type, boolean primary, JsonObject source, long startMillis) {
        this.shard = shard;
        this.type = type;
        this.primary = primary;
        this.source = source;
        this.startMillis = startMillis;
    }

    public synchronized void from(String nodeId) {
        sourceNodeId = nodeId;
    }

    public synchronized void addFile(String name, long length, boolean reused) {
        files.put(name, new CopyRecovery.RecoveredFile(name, length, 0, reused));
    }

    /** Counts bytes of a file that was added before. */
    public synchronized void addBytes(String name, long bytes) {
        files.computeIfPresent(
                name,
                (_, file) -> new CopyRecovery.RecoveredFile(name, file.length(), file.recovered() + bytes, false));
    }

    public synchronized void addThrottled(long nanos) {
        throttledNanos += nanos;
    }

    synchronized void replaying() {
        stage = CopyRecovery.Stage.TRANSLOG;
    }

    synchronized void finish(long nowMillis, long replayed) {
        if (stage != CopyRecovery.Stage.DONE) {
            stage = CopyRecovery.Stage.DONE;
            stopMillis = nowMillis;
            operations = replayed;
        }
    }

    synchronized CopyRecovery snapshot() {
        return new CopyRecovery(
                shard,
                type,
                stage,
                primary,
                source,
                sourceNodeId,
                startMillis,
                stopMillis,
                List.copyOf(files.values()),
                operations,
                TimeUnit.NANOSECONDS.toMillis(throttledNanos));
    }
}
