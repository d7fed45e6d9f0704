package dev.larch.node.documents.write;

import dev.larch.cluster.shards.CopyFailure;
import java.util.List;

/**
 * The {@code _shards} of a write.
 *
 * @param total the copies that the shard should have
 * @param successful those that are known to have synced the write and, if a refresh was asked for, to show it
 * @param failures those that could not show it
 */
public record CopyTally(int total, int successful, List<CopyFailure> failures, boolean forcedRefresh) {
    static final CopyTally NONE = new CopyTally(0, 0, List.of(), false);
}
