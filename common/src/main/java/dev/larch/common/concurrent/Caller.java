package dev.larch.common.concurrent;

import java.util.Objects;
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

    /** Work that runs outside any {@link RequestScope}. No account can have its name, so it has no rights. */
    public static final Caller NOBODY = new Caller(null, null, "<no request>");

    public static boolean isNobody(@Nullable String user) {
        return Objects.equals(user, NOBODY.user);
    }

    public Caller inTask(String id) {
        return new Caller(id, opaqueId, user);
    }
}
