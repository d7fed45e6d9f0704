package dev.larch.cluster.state;

import dev.larch.common.json.JsonObject;
import dev.larch.common.time.DateFormatter;
import org.jspecify.annotations.Nullable;

/**
 * Why a copy has no node. A copy keeps this until it has started.
 *
 * @param failures how many attempts in a row have failed
 * @param lastNode the node that it was on, which may still have its files
 * @param delayed whether placement is waiting for that node to return
 * @param refused whether the rules allowed no node for this primary when placement last ran
 */
public record Unassigned(
        Reason reason,
        long atMillis,
        @Nullable String details,
        int failures,
        @Nullable String lastNode,
        boolean delayed,
        boolean refused) {
    /** The event that left the copy without a node. */
    public enum Reason {
        INDEX_CREATED,
        CLUSTER_RECOVERED,
        NEW_INDEX_RESTORED,
        EXISTING_INDEX_RESTORED,
        REPLICA_ADDED,
        ALLOCATION_FAILED,
        NODE_LEFT,
        REROUTE_CANCELLED,
        PRIMARY_FAILED,
        FORCED_EMPTY_PRIMARY,
        MANUAL_ALLOCATION,
        DANGLING_INDEX_IMPORTED
    }

    public Unassigned(
            Reason reason,
            long atMillis,
            @Nullable String details,
            int failures,
            @Nullable String lastNode,
            boolean delayed) {
        this(reason, atMillis, details, failures, lastNode, delayed, false);
    }

    public static Unassigned because(Reason reason, long atMillis) {
        return new Unassigned(reason, atMillis, null, 0, null, false);
    }

    /** For replies, which differ in the name of the count of failures. */
    public JsonObject describe(String failuresKey) {
        return JsonObject.builder()
                .put("reason", reason.name())
                .put("at", DateFormatter.DEFAULT.format(atMillis))
                .putIfPresent(failuresKey, failures > 0 ? failures : null)
                .putIfPresent("details", details)
                .build();
    }

    public Unassigned withDelayed(boolean waiting) {
        return new Unassigned(reason, atMillis, details, failures, lastNode, waiting, refused);
    }

    public Unassigned withRefused(boolean nowhere) {
        return new Unassigned(reason, atMillis, details, failures, lastNode, delayed, nowhere);
    }

    public Unassigned withoutFailures() {
        return new Unassigned(reason, atMillis, details, 0, lastNode, delayed, refused);
    }
}
