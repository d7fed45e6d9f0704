package dev.larch.node.indices;

import dev.larch.common.settings.Setting;
import java.util.List;
import java.util.stream.Stream;

/**
 * Index settings that tune parts of Elasticsearch which Larch does not have. None of them changes an answer, so they
 * are checked, kept and shown, which lets existing templates and scripts run unchanged.
 */
public final class InertSettings {
    private static final String MANUAL = "Accepted for compatibility; it has no effect.";

    private InertSettings() {}

    public static List<Setting<?>> all() {
        Stream<Setting<?>> fixed = Stream.of(
                Setting.bool("index.load_fixed_bitset_filters_eagerly", true),
                Setting.bool("index.force_memory_term_dictionary", false),
                Setting.bool("index.soft_deletes.enabled", true),
                Setting.integer("index.format", 0, 0),
                Setting.text("index.fielddata.cache", "node"),
                Setting.text("index.shard.check_on_startup", "false"),
                Setting.text("index.store.type", ""),
                Setting.text("index.store.fs.fs_lock", "native"),
                Setting.list("index.store.preload"),
                Setting.duration("index.store.stats_refresh_interval", "10s"));
        Stream<Setting<?>> dynamic = Stream.of(
                Setting.text("index.compound_format", "0.1"),
                Setting.text("index.flush_after_merge", "512mb"),
                Setting.bool("index.optimize_auto_generated_id", true),
                Setting.bool("index.warmer.enabled", true),
                Setting.bool("index.search.throttled", false),
                Setting.integer("index.merge.policy.max_merge_at_once_explicit", 30, 2),
                Setting.doubleValue("index.merge.policy.reclaim_deletes_weight", 2),
                Setting.bool("index.merge.scheduler.auto_throttle", true),
                Setting.integer("index.merge.scheduler.max_merge_count", 6, 1),
                Setting.longValue("index.soft_deletes.retention.operations", 0, 0),
                Setting.duration("index.soft_deletes.retention_lease.period", "12h"),
                Setting.bytes("index.translog.generation_threshold_size", "64mb"),
                Setting.duration("index.translog.retention.age", "-1"),
                Setting.bytes("index.translog.retention.size", "-1"));
        return Stream.concat(fixed, dynamic.<Setting<?>>map(Setting::dynamic))
                .<Setting<?>>map(setting -> setting.describe(MANUAL))
                .toList();
    }
}
