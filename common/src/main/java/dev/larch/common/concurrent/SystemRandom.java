package dev.larch.common.concurrent;

import java.security.SecureRandom;
import java.util.concurrent.ThreadLocalRandom;
import java.util.random.RandomGenerator;

/** Numbers are cheap. Bytes come from the operating system, since identifiers that no two nodes may share are made of them. */
public final class SystemRandom implements RandomGenerator {
    public static final SystemRandom INSTANCE = new SystemRandom();

    private SystemRandom() {}

    @Override
    public long nextLong() {
        return ThreadLocalRandom.current().nextLong();
    }

    @Override
    public void nextBytes(byte[] bytes) {
        Entropy.SOURCE.nextBytes(bytes);
    }

    private static final class Entropy {
        static final SecureRandom SOURCE = new SecureRandom();
    }
}
