package dev.larch.server.security;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Checks credentials against the accounts. The slow hash runs once per credential; after that a digest is compared. */
final class Logins {
    private static final Duration HASH_WAIT = Duration.ofSeconds(10);
    /** Stands in for an account that does not exist, so that a refusal takes as long and gives no name away. */
    private static final SecretHash NOBODY = new SecretHash(SecretHash.ITERATIONS, "nobody", "");

    private final Map<String, Account> accounts;
    private final Map<String, byte[]> verified = new ConcurrentHashMap<>();
    private final Semaphore hashing;

    /** {@code hashing} bounds the cores that guessed passwords can keep busy. */
    Logins(Map<String, Account> accounts, Semaphore hashing) {
        this.accounts = accounts;
        this.hashing = hashing;
    }

    Map<String, Account> accounts() {
        return accounts;
    }

    Account authenticate(@Nullable String authorization) {
        if (authorization == null) {
            throw unauthenticated("missing authentication credentials");
        }
        String[] parts = authorization.strip().split(" +", 2);
        Account.Kind kind = switch (parts[0].toLowerCase(Locale.ROOT)) {
            case "basic" -> Account.Kind.USER;
            case "apikey" -> Account.Kind.KEY;
            default -> throw unauthenticated("the Authorization header must use Basic or ApiKey");
        };
        String[] credential = decode(parts.length < 2 ? "" : parts[1]).split(":", 2);
        Account named = accounts.get(credential[0]);
        Account account = named != null && named.kind() == kind ? named : null;
        if (credential.length < 2 || !verify(account, credential[1]) || account == null) {
            throw unauthenticated("unable to authenticate: the name or the secret is wrong");
        }
        return account;
    }

    private boolean verify(@Nullable Account account, String secret) {
        SecretHash hash = account == null ? NOBODY : account.secret();
        byte[] digest = digest(hash.salt() + secret);
        BooleanSupplier known = () -> account != null && MessageDigest.isEqual(digest, verified.get(account.name()));
        if (known.getAsBoolean()) {
            return true;
        }
        awaitTurn();
        try {
            boolean right = known.getAsBoolean() || hash.matches(secret);
            if (right && account != null) {
                verified.put(account.name(), digest);
            }
            return right;
        } finally {
            hashing.release();
        }
    }

    private void awaitTurn() {
        try {
            if (!hashing.tryAcquire(HASH_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
                throw ErrorCode.ES_REJECTED_EXECUTION.error("too many logins are being checked; try again");
            }
        } catch (InterruptedException _) {
            throw Futures.interrupted();
        }
    }

    private static String decode(String base64) {
        try {
            return new String(Base64.getDecoder().decode(base64), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException _) {
            throw unauthenticated("the credentials are not valid base64");
        }
    }

    private static byte[] digest(String text) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
        } catch (NoSuchAlgorithmException missing) {
            throw new IllegalStateException(missing);
        }
    }

    private static LarchException unauthenticated(String reason) {
        return ErrorCode.SECURITY.error(reason).withStatus(401);
    }
}
