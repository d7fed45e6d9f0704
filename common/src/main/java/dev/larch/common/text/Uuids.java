package dev.larch.common.text;

import java.security.SecureRandom;
import java.util.Base64;

/** Identifiers for indices, nodes and the like: 22 URL-safe characters that are also safe as a folder name. */
public final class Uuids {
    private static final int RANDOM_BYTES = 16;

    private Uuids() {}

    /** Unique but not secret. */
    public static String random() {
        byte[] bytes = new byte[RANDOM_BYTES];
        Source.RANDOM.nextBytes(bytes);
        // A leading letter keeps the id from looking like a command-line flag or a reserved name such as _local.
        bytes[0] &= 0x7F;
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private static final class Source {
        static final SecureRandom RANDOM = new SecureRandom();
    }
}
