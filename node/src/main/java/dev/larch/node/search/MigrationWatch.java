package dev.larch.node.search;

import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.index.shard.definition.ShardId;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Notices when a search has seen some shards of an index before a migration switched them to a new mapping and others
 * after. Their results do not belong together, so the search starts again.
 */
final class MigrationWatch {
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final Duration PAUSE = Duration.ofMillis(10);

    private final Map<String, Long> seenByIndex = new HashMap<>();
    private @Nullable String mixedIndex;

    /** Runs a search until it has seen every index in one state; one that has not returns null. */
    static SearchResponse untilConsistent(
            Scheduler scheduler, Function<MigrationWatch, @Nullable SearchResponse> search) {
        Deadline patience = scheduler.deadline(PATIENCE);
        while (true) {
            MigrationWatch watch = new MigrationWatch();
            SearchResponse response = search.apply(watch);
            if (response != null) {
                return response;
            }
            if (patience.hasPassed()) {
                throw ErrorCode.UNAVAILABLE_SHARDS.error(
                        "the shards of [" + watch.mixedIndex + "] are still switching to a migrated mapping");
            }
            RequestScope.current().cancellation().throwIfCancelled();
            scheduler.sleep(PAUSE);
        }
    }

    void note(ShardId shard, long migratedAt) {
        if (seenByIndex.computeIfAbsent(shard.indexUuid(), _ -> migratedAt) != migratedAt) {
            mixedIndex = shard.indexName();
        }
    }

    boolean sawMixture() {
        return mixedIndex != null;
    }
}
