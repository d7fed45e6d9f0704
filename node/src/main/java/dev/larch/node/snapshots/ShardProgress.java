package dev.larch.node.snapshots;

import dev.larch.node.repository.ShardSnapshot;
import org.jspecify.annotations.Nullable;

/**
 * How far the snapshot of one shard, or of several together, has come.
 *
 * @param newFiles the files that must be copied, of which {@code copiedFiles} have been
 * @param failure why it failed, or null
 */
public record ShardProgress(
        Stage stage,
        long files,
        long bytes,
        long newFiles,
        long newBytes,
        long copiedFiles,
        long copiedBytes,
        long startMillis,
        long millis,
        @Nullable String failure) {
    public static final ShardProgress WAITING = new ShardProgress(Stage.INIT, 0, 0, 0, 0, 0, 0, 0, 0, null);

    /** Where the shard stands. */
    public enum Stage {
        INIT,
        STARTED,
        DONE,
        FAILURE
    }

    static ShardProgress of(ShardSnapshot shard) {
        return of(shard, shard.failure() == null ? Stage.DONE : Stage.FAILURE, shard.newFiles(), shard.newBytes());
    }

    static ShardProgress of(ShardSnapshot shard, Stage stage, long copiedFiles, long copiedBytes) {
        return new ShardProgress(
                stage,
                shard.files().size(),
                shard.bytes(),
                shard.newFiles(),
                shard.newBytes(),
                copiedFiles,
                copiedBytes,
                shard.startMillis(),
                shard.millis(),
                shard.failure());
    }

    ShardProgress advanced(int moreFiles, int moreBytes, long nowMillis) {
        return new ShardProgress(
                stage,
                files,
                bytes,
                newFiles,
                newBytes,
                copiedFiles + moreFiles,
                copiedBytes + moreBytes,
                startMillis,
                Math.max(0, nowMillis - startMillis),
                failure);
    }

    /** The figures added up, and the time from the first start to the last end. */
    public ShardProgress plus(ShardProgress other) {
        long start = startMillis == 0 || other.startMillis == 0
                ? Math.max(startMillis, other.startMillis)
                : Math.min(startMillis, other.startMillis);
        long end = Math.max(startMillis + millis, other.startMillis + other.millis);
        return new ShardProgress(
                stage,
                files + other.files,
                bytes + other.bytes,
                newFiles + other.newFiles,
                newBytes + other.newBytes,
                copiedFiles + other.copiedFiles,
                copiedBytes + other.copiedBytes,
                start,
                end - start,
                null);
    }
}
