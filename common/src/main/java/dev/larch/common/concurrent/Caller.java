package dev.larch.common.concurrent;

import org.jspecify.annotations.Nullable;

/**
 * On whose behalf work runs. It travels with the work to other threads and nodes.
 *
 * @param taskId the task that the work belongs to, as {@code node:number}
 * @param opaqueId the client's {@code X-Opaque-Id}
 * @param user who is authenticated; null for the node's own work and when access control is off
 */
public record Caller(
        @Nullable String taskId,
        @Nullable String opaqueId,
        @Nullable String user) {
    public static final Caller SYSTEM = new Caller(null, null, null);

    public Caller inTask(String id) {
        return new Caller(id, opaqueId, user);
    }
}
