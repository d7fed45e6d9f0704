package dev.larch.cluster.state;

import dev.larch.common.json.JsonObject;

/**
 * What the primary of a shard starts from. Replicas always start from the primary.
 *
 * @param details what the filler of a new primary needs, such as the repository and the snapshot
 */
public record RecoverySource(Kind kind, JsonObject details) {
    public static final RecoverySource EMPTY = new RecoverySource(Kind.EMPTY_STORE, JsonObject.EMPTY);
    public static final RecoverySource EXISTING = new RecoverySource(Kind.EXISTING_STORE, JsonObject.EMPTY);

    /** The kinds of source. A shard has {@code EXISTING_STORE} from the moment it takes writes. */
    public enum Kind {
        EMPTY_STORE,
        EXISTING_STORE,
        SNAPSHOT,
        /** The shards of another index on the same node: a shrink, split or clone. */
        LOCAL_SHARDS
    }

    /** Whether the shard has never taken writes, so that no node has data of it to lose. */
    public boolean isNew() {
        return kind != Kind.EXISTING_STORE;
    }
}
