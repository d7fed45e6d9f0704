package dev.larch.node.documents.write;

import dev.larch.common.error.LarchException;
import org.jspecify.annotations.Nullable;

/** When a write must be searchable. */
public enum RefreshPolicy {
    NONE,
    /** The shard is refreshed before the reply. */
    IMMEDIATE,
    /** The reply waits for the next refresh. */
    WAIT_FOR;

    public static RefreshPolicy parse(@Nullable String text) {
        return switch (text) {
            case null -> NONE;
            case "false" -> NONE;
            case "", "true" -> IMMEDIATE;
            case "wait_for" -> WAIT_FOR;
            default -> throw LarchException.illegalArgument("Unknown value for refresh: [" + text + "].");
        };
    }
}
