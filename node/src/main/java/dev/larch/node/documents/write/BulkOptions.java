package dev.larch.node.documents.write;

import dev.larch.common.settings.Settings;
import dev.larch.node.indices.ActiveShardCount;
import java.time.Duration;
import java.util.Set;

/**
 * What holds for all writes of a request.
 *
 * @param timeout how long to wait for a shard's primary and for enough active copies
 * @param neverCreated names under which no index is created if there is none
 * @param lenient ignore a time to live or a timestamp that the mapping has not enabled, as Elasticsearch 2 did
 * @param indexDefaults the settings of an index that a write creates, below those of any template
 */
public record BulkOptions(
        RefreshPolicy refresh,
        Duration timeout,
        ActiveShardCount activeCopies,
        Set<String> neverCreated,
        boolean lenient,
        Settings indexDefaults) {
    public static final BulkOptions DEFAULT = new BulkOptions(
            RefreshPolicy.NONE, Duration.ofMinutes(1), ActiveShardCount.DEFAULT, Set.of(), false, Settings.EMPTY);
}
