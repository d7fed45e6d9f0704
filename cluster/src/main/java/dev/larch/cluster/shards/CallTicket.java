package dev.larch.cluster.shards;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Identifies one call to a primary across its attempts, so that it changes the shard at most once.
 *
 * @param unsureFor how long ago the first attempt began whose outcome is unknown; null if there is none
 */
record CallTicket(long id, int attempt, @Nullable Duration unsureFor) {}
