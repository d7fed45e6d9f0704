package dev.larch.common.concurrent;

import java.util.Base64;
import java.util.random.RandomGenerator;

/** Identifiers for indices, nodes and the like: 22 URL-safe characters that are also safe as a folder name. */
public final class RandomIds {
    private static final int RANDOM_BYTES = 16;

    private RandomIds() {}

    /** Unique but not secret. */
    public static String next(RandomGenerator random) {
        byte[] bytes = new byte[RANDOM_BYTES];
        random.nextBytes(bytes);
        // A leading letter keeps the id from looking like a command-line flag or a reserved name such as _local.
        bytes[0] &= 0x7F;
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
