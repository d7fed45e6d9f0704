package dev.larch.index.shard.commit;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.util.Map;

/**
 * The part of a shard's state that is not in its documents, kept in the user data of each Lucene commit.
 *
 * @param position the last log entry that the commit holds
 * @param expiredUpTo the latest instant up to which expired documents were deleted
 * @param tombstones the recent deletions, as {@code Tombstones} encodes them
 */
public record CommitData(
        long position,
        long maxSeqNo,
        long primaryTerm,
        long expiredUpTo,
        long mappingVersion,
        JsonObject mappings,
        MigrationMarks migration,
        String tombstones) {
    public static final CommitData EMPTY =
            new CommitData(0, -1, 1, Long.MIN_VALUE, -1, JsonObject.EMPTY, MigrationMarks.NONE, "");

    private static final String FORMAT_KEY = "larch_format";
    private static final String FORMAT = "1";

    static CommitData read(Map<String, String> data) {
        String format = data.get(FORMAT_KEY);
        if (!FORMAT.equals(format)) {
            throw ErrorCode.RECOVERY_FAILED.error("the shard's last commit has format [" + format
                    + "], but this version of Larch reads format [" + FORMAT + "]");
        }
        return new CommitData(
                Long.parseLong(required(data, "position")),
                Long.parseLong(required(data, "max_seq_no")),
                Long.parseLong(required(data, "primary_term")),
                Long.parseLong(required(data, "expired_up_to")),
                Long.parseLong(required(data, "mapping_version")),
                JsonText.parseObject(required(data, "mappings")),
                new MigrationMarks(
                        Long.parseLong(required(data, "migration_attempt")),
                        Boolean.parseBoolean(required(data, "frozen")),
                        Long.parseLong(required(data, "migrated_at"))),
                required(data, "tombstones"));
    }

    static boolean isPresentIn(Map<String, String> data) {
        return data.containsKey(FORMAT_KEY);
    }

    private static String required(Map<String, String> data, String key) {
        String value = data.get(key);
        if (value == null) {
            throw ErrorCode.CORRUPT_INDEX.error("the shard's last commit lacks [" + key + "]");
        }
        return value;
    }

    public Map<String, String> toMap() {
        return Map.ofEntries(
                Map.entry(FORMAT_KEY, FORMAT),
                Map.entry("position", Long.toString(position)),
                Map.entry("max_seq_no", Long.toString(maxSeqNo)),
                Map.entry("primary_term", Long.toString(primaryTerm)),
                Map.entry("expired_up_to", Long.toString(expiredUpTo)),
                Map.entry("mapping_version", Long.toString(mappingVersion)),
                Map.entry("mappings", mappings.toString()),
                Map.entry("migration_attempt", Long.toString(migration.attempt())),
                Map.entry("frozen", Boolean.toString(migration.frozen())),
                Map.entry("migrated_at", Long.toString(migration.migratedAt())),
                Map.entry("tombstones", tombstones));
    }
}
