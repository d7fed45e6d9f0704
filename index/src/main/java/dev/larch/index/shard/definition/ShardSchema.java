package dev.larch.index.shard.definition;

import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** An index's schema with the version of its mapping, and the settings that every write or search needs, read once. */
public record ShardSchema(
        IndexSchema schema,
        long mappingVersion,
        Duration refreshInterval,
        boolean refreshesWhenIdle,
        long idleAfterNanos,
        long tombstoneMillis,
        long flushThresholdBytes) {

    public static ShardSchema of(IndexSchema schema, long mappingVersion) {
        Settings settings = schema.settings();
        return new ShardSchema(
                schema,
                mappingVersion,
                ShardSettings.REFRESH_INTERVAL.get(settings),
                ShardSettings.REFRESH_INTERVAL.isSet(settings),
                TimeUnit.NANOSECONDS.convert(ShardSettings.SEARCH_IDLE_AFTER.get(settings)),
                ShardSettings.GC_DELETES.get(settings).toMillis(),
                ShardSettings.FLUSH_THRESHOLD.get(settings));
    }
}
