package dev.larch.server.storage;

import dev.larch.cluster.disk.DurableFiles;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** Ways to damage the only copy of an index that {@link LoneNode#fill} wrote, with what each must lead to. */
public enum ShardDamage {
    EMPTIED_INDEX("commit in", 4),
    DELETED_INDEX_AND_MARKER("files are missing", 4),
    LOST_COMMIT_AND_MARKER("files are missing", 4),
    DAMAGED_COMMIT("are damaged", 4),
    DELETED_SEGMENT("_0.cfs", 7),
    DELETED_LOG("entries 6 to 9", 5),
    LOG_CUT_AT_AN_ENTRY("entries 8 to 9", 7),
    LOG_CUT_TO_NOTHING("entries 6 to 9", 5),
    DAMAGED_LAST_ENTRY("entries 9 to 9", 8),
    DAMAGED_EARLIER_ENTRY("fails its checksum", 6),
    DELETED_SHARD("has held data", 0),
    DELETED_INDEX_FOLDER("has held data", 0),
    DELETED_SHARD_AND_MARK("has held data", 0);

    private final String reason;
    private final int documentsLeft;

    ShardDamage(String reason, int documentsLeft) {
        this.reason = reason;
        this.documentsLeft = documentsLeft;
    }

    public String index() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A part of the refusal. */
    public String reason() {
        return reason;
    }

    /** Of the nine, after the damage was dropped. */
    public int documentsLeft() {
        return documentsLeft;
    }

    public void inflict(Path data, String uuid) {
        Path shard = data.resolve("indices").resolve(uuid).resolve("0");
        Path log = FileDamage.file(shard, ".*\\.log");
        switch (this) {
            case EMPTIED_INDEX -> FileDamage.delete(shard.resolve("index"), ".*");
            case DELETED_INDEX_AND_MARKER ->
                Stream.of("index", "committed").map(shard::resolve).forEach(DurableFiles::delete);
            case LOST_COMMIT_AND_MARKER -> FileDamage.delete(shard, "segments_.*|committed");
            case DAMAGED_COMMIT -> FileDamage.flipMiddleBit(FileDamage.file(shard, "segments_.*"));
            case DELETED_SEGMENT -> FileDamage.delete(shard, "_0\\.cfs");
            case DELETED_LOG -> DurableFiles.delete(shard.resolve("log"));
            case LOG_CUT_AT_AN_ENTRY -> FileDamage.cutAfterRecords(log, 2);
            case LOG_CUT_TO_NOTHING -> FileDamage.cut(log, 0);
            case DAMAGED_LAST_ENTRY -> FileDamage.flipBitOf(log, "document-8");
            case DAMAGED_EARLIER_ENTRY -> FileDamage.flipBitOf(log, "document-6");
            case DELETED_SHARD -> DurableFiles.delete(shard);
            case DELETED_INDEX_FOLDER -> DurableFiles.delete(shard.getParent());
            case DELETED_SHARD_AND_MARK ->
                Stream.of(shard, data.resolve("synced").resolve(uuid + ".0")).forEach(DurableFiles::delete);
        }
    }
}
