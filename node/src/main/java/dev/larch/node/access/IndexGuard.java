package dev.larch.node.access;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.text.Scalars;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Applies the rights to the caller of the current request. The node's own work has no user and may do anything. */
public record IndexGuard(@Nullable IndexRights rights, Predicate<String> superusers) {
    public static final IndexGuard OPEN = new IndexGuard(null, _ -> true);

    public boolean permits(String name, IndexAccess access) {
        if (rights == null) {
            return true;
        }
        String user = RequestScope.current().caller().user();
        return user == null || rights.allows(user, name, access);
    }

    /** Whether the caller may see what a task of this user was started with. The node's own tasks have no user. */
    public boolean mayInspectTaskOf(@Nullable String owner) {
        String user = RequestScope.current().caller().user();
        return user == null || user.equals(owner) || superusers.test(user);
    }

    /** Fails for a name that is not permitted, whether or not it exists. */
    public void require(String name, IndexAccess access) {
        if (!permits(name, access)) {
            throw refusal(name, access);
        }
    }

    public static LarchException refusal(String name, IndexAccess access) {
        return ErrorCode.SECURITY.error("[" + Scalars.nameOf(access) + "] on [" + name + "] is unauthorized for user ["
                + RequestScope.current().caller().user() + "]");
    }
}
