package dev.larch.server.security;

import dev.larch.common.error.LarchException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.Base64;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A password or key, salted and hashed slowly with PBKDF2-HMAC-SHA256. Salt and hash are in base64. */
public record SecretHash(int iterations, String salt, String hash) {
    /** OWASP's recommendation for this hash. */
    public static final int ITERATIONS = 600_000;

    private static final String SCHEME = "pbkdf2-sha256";
    private static final int SALT_BYTES = 16;
    private static final int HASH_BITS = 256;

    public static SecretHash of(String secret, int iterations) {
        String salt = randomText(SALT_BYTES);
        return new SecretHash(iterations, salt, derive(secret, salt, iterations));
    }

    public static String randomText(int bytes) {
        byte[] random = new byte[bytes];
        new SecureRandom().nextBytes(random);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(random);
    }

    static SecretHash parse(String text) {
        String[] parts = text.split("\\$", -1);
        if (parts.length != 4 || !parts[0].equals(SCHEME) || !parts[1].matches("[1-9]\\d{0,7}") || parts[2].isEmpty()) {
            throw LarchException.illegalArgument("a secret must be a " + SCHEME + " hash, as 'larch user' writes it");
        }
        return new SecretHash(Integer.parseInt(parts[1]), parts[2], parts[3]);
    }

    String encode() {
        return String.join("$", SCHEME, String.valueOf(iterations), salt, hash);
    }

    boolean matches(String secret) {
        return MessageDigest.isEqual(
                hash.getBytes(StandardCharsets.UTF_8),
                derive(secret, salt, iterations).getBytes(StandardCharsets.UTF_8));
    }

    private static String derive(String secret, String salt, int iterations) {
        PBEKeySpec spec =
                new PBEKeySpec(secret.toCharArray(), salt.getBytes(StandardCharsets.UTF_8), iterations, HASH_BITS);
        try {
            byte[] derived = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(spec)
                    .getEncoded();
            return Base64.getEncoder().encodeToString(derived);
        } catch (GeneralSecurityException missing) {
            throw new IllegalStateException(missing);
        }
    }

    @Override
    public String toString() {
        return SCHEME;
    }
}
