package dev.larch.index.shard.definition;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.text.Scalars;
import dev.larch.common.unit.ByteSizes;
import dev.larch.index.codec.LarchCodec;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The index settings that a shard reads. */
public final class ShardSettings {
    public static final Setting<Duration> REFRESH_INTERVAL = Setting.duration("index.refresh_interval", "1s")
            .dynamic()
            .describe("How soon a write becomes searchable; -1 leaves that to explicit refreshes.");
    public static final Setting<Duration> SEARCH_IDLE_AFTER = Setting.duration("index.search.idle.after", "30s")
            .dynamic()
            .describe("Unless an interval is set, a shard not searched for this long refreshes at the next search.");
    public static final Setting<Integer> MAX_REFRESH_LISTENERS = Setting.integer("index.max_refresh_listeners", 1000, 0)
            .dynamic()
            .describe("How many requests may wait for a shard's refresh before one is forced.");
    public static final Setting<Duration> GC_DELETES = Setting.duration("index.gc_deletes", "60s")
            .dynamic()
            .describe("How long the version of a deleted document is remembered.");
    public static final Setting<Long> FLUSH_THRESHOLD = Setting.bytes("index.translog.flush_threshold_size", "512mb")
            .dynamic()
            .describe("How much a shard logs before it commits to Lucene and trims the log.");
    public static final Setting<Durability> DURABILITY = Setting.choice("index.translog.durability", Durability.REQUEST)
            .dynamic()
            .describe("Accepted for compatibility: every write is synced before it is acknowledged.");
    public static final Setting<Duration> SYNC_INTERVAL = Setting.duration("index.translog.sync_interval", "5s")
            .dynamic()
            .describe("Accepted for compatibility: every write is synced before it is acknowledged.");

    public static final Setting<Double> SEGMENTS_PER_TIER = range("index.merge.policy.segments_per_tier", 10, 2, 10_000)
            .describe("How many segments of a similar size are kept before they are merged.");
    static final Setting<Integer> MAX_MERGE_AT_ONCE = Setting.integer("index.merge.policy.max_merge_at_once", 10, 2)
            .dynamic()
            .describe("Accepted for compatibility: Lucene chooses how many segments to merge at once.");
    public static final Setting<Long> FLOOR_SEGMENT = size("index.merge.policy.floor_segment", "2mb")
            .describe("Smaller segments count as this large when merges are chosen.");
    public static final Setting<Long> MAX_MERGED_SEGMENT = size("index.merge.policy.max_merged_segment", "5gb")
            .describe("The largest segment that a background merge makes.");
    public static final Setting<Double> DELETES_ALLOWED = range("index.merge.policy.deletes_pct_allowed", 33, 5, 50)
            .describe("The percentage of deleted documents above which segments are merged.");
    public static final Setting<Double> EXPUNGE_ALLOWED = range(
                    "index.merge.policy.expunge_deletes_allowed", 10, 0, 100)
            .describe("The percentage of deleted documents that only_expunge_deletes leaves in a segment.");
    public static final Setting<Integer> MERGE_THREADS = Setting.integer(
                    "index.merge.scheduler.max_thread_count",
                    Math.clamp(Runtime.getRuntime().availableProcessors() / 2, 1, 4),
                    1,
                    1024)
            .dynamic()
            .describe("How many merges of a shard run at once. The default follows the number of cores.");

    public static final List<Setting<?>> ALL = Stream.concat(
                    SlowIndexingLog.settings().stream(),
                    Stream.of(
                            REFRESH_INTERVAL,
                            SEARCH_IDLE_AFTER,
                            MAX_REFRESH_LISTENERS,
                            GC_DELETES,
                            FLUSH_THRESHOLD,
                            DURABILITY,
                            SYNC_INTERVAL,
                            LarchCodec.SETTING,
                            SEGMENTS_PER_TIER,
                            MAX_MERGE_AT_ONCE,
                            FLOOR_SEGMENT,
                            MAX_MERGED_SEGMENT,
                            DELETES_ALLOWED,
                            EXPUNGE_ALLOWED,
                            MERGE_THREADS))
            .toList();

    /** The values of {@code index.translog.durability}. */
    public enum Durability {
        REQUEST,
        ASYNC
    }

    private ShardSettings() {}

    private static Setting<Double> range(String key, int defaultValue, int minimum, int maximum) {
        return Setting.of(key, String.valueOf(defaultValue), (text, name) -> {
                    double value = Scalars.parseNumber(text, name).doubleValue();
                    if (!(value >= minimum && value <= maximum)) {
                        throw LarchException.illegalArgument("Failed to parse value [" + text + "] for setting [" + name
                                + "] must be between " + minimum + " and " + maximum);
                    }
                    return value;
                })
                .dynamic();
    }

    private static Setting<Long> size(String key, String defaultText) {
        return Setting.of(key, defaultText, (text, name) -> Math.max(1, ByteSizes.parse(text, name)))
                .dynamic();
    }
}
