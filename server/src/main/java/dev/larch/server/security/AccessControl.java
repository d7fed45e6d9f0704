package dev.larch.server.security;

import dev.larch.cluster.transport.NetworkAddresses;
import dev.larch.common.concurrent.Caller;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.node.access.IndexAccess;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Gate;
import dev.larch.server.rest.RawRequest;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Who may do what. Access control is on from the moment the account file has an account, and then stays on until the
 * node stops: emptying or damaging the file locks everybody out, it does not let everybody in.
 */
public final class AccessControl implements Gate {
    private static final Logger LOG = LoggerFactory.getLogger(AccessControl.class);
    private static final long RECHECK_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final Rights NONE = new Rights(List.of(), List.of(), List.of(), false, false);
    private static final Rights ALL = new Rights(List.of(), List.of(), List.of(), true, true);

    private final AccountFile file;
    private final Semaphore hashing =
            new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), true);
    private volatile Logins logins;
    private volatile boolean enabled;
    private volatile long checkedNanos = System.nanoTime();
    private String fileStamp;

    public AccessControl(Path configFolder) {
        file = new AccountFile(configFolder);
        fileStamp = stamp();
        logins = new Logins(file.read(), hashing);
        enabled = !logins.accounts().isEmpty();
    }

    /** Refuses to serve the network without logins, unless the operator has turned that check off. */
    public void requireProtection(InetAddress address, Settings settings) {
        if (!address.isLoopbackAddress() && !enabled && !NetworkAddresses.ALLOW_UNPROTECTED.get(settings)) {
            throw ErrorCode.SETTINGS.error("will not listen on " + address.getHostAddress()
                    + " without authentication: add a user with 'larch user add', or set "
                    + NetworkAddresses.ALLOW_UNPROTECTED.key() + "=true");
        }
    }

    @Override
    public @Nullable String authenticate(RawRequest request, Endpoint endpoint) {
        Logins current = current();
        return enabled
                ? current.authenticate(request.headers().get("authorization")).name()
                : null;
    }

    @Override
    public void authorize(@Nullable String user, Endpoint endpoint) {
        boolean admitted = Caller.isNobody(user)
                ? isSuperuser(Objects.requireNonNull(user))
                : user == null || rightsOf(user).admitsTo(endpoint.right());
        if (!admitted) {
            throw ErrorCode.SECURITY.error(
                    "action [" + endpoint.action() + "] is unauthorized for user [" + user + "]");
        }
    }

    public boolean allows(String user, String index, IndexAccess access) {
        Rights rights = rightsOf(user);
        return switch (access) {
            case READ -> rights.mayRead(index);
            case WRITE, UPKEEP -> rights.mayWrite(index);
            case METADATA_READ -> rights.mayRead(index) || rights.mayWrite(index);
            case MONITOR -> rights.monitor() || rights.mayRead(index) || rights.mayWrite(index);
            case METADATA_WRITE, DELETE, UNBLOCK -> rights.mayAdminister(index);
        };
    }

    public boolean isSuperuser(String user) {
        return rightsOf(user).superuser();
    }

    /** Looked up each time, so that a job loses its rights with its creator. */
    private Rights rightsOf(String user) {
        Account account = current().accounts().get(user);
        if (!enabled && Caller.isNobody(user)) {
            // Without accounts, anybody may do anything.
            return ALL;
        }
        return account == null ? NONE : account.rights();
    }

    private Logins current() {
        if (System.nanoTime() - checkedNanos > RECHECK_NANOS) {
            reloadIfChanged();
        }
        return logins;
    }

    private synchronized void reloadIfChanged() {
        String stamp = stamp();
        if (!stamp.equals(fileStamp)) {
            fileStamp = stamp;
            try {
                logins = new Logins(file.read(), hashing);
                enabled = enabled || !logins.accounts().isEmpty();
            } catch (LarchException damaged) {
                LOG.error("Nobody can log in: {}", damaged.reason());
                logins = new Logins(Map.of(), hashing);
                enabled = true;
            }
        }
        checkedNanos = System.nanoTime();
    }

    private String stamp() {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file.path(), BasicFileAttributes.class);
            return attributes.fileKey() + " " + attributes.lastModifiedTime().toMillis() + " " + attributes.size();
        } catch (IOException _) {
            return "absent";
        }
    }
}
