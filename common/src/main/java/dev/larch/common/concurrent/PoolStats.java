package dev.larch.common.concurrent;

/** The counters of one pool of platform threads. */
public record PoolStats(
        String name,
        int size,
        int queueSize,
        int threads,
        int active,
        int queue,
        int largest,
        long completed,
        long rejected) {}
