package dev.larch.search.aggs.core;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.error.ErrorCode;
import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;

/**
 * The heap that the aggregators of one shard work with, as taken from the request breaker. Closing gives all of it
 * back. Their results outlive them, and count towards the request instead.
 */
public final class MemoryAccount implements AutoCloseable {
    private static final int MAX_ARRAY_LENGTH = ArrayUtil.MAX_ARRAY_LENGTH;
    private static final String LABEL = "<aggregations>";
    private static final long MAX_ADVANCE = 256 * 1024;

    private final MemoryBreaker breaker;
    private final RequestMemory results = RequestMemory.current();
    private long reserved;
    private long used;

    public MemoryAccount(MemoryBreaker breaker) {
        this.breaker = breaker;
    }

    /** Call before allocating. It takes a little in advance, so that most calls need not visit the shared counter. */
    public void reserve(long bytes) {
        long lacking = used + bytes - reserved;
        if (lacking > 0) {
            long taken = Math.max(lacking, Math.min(reserved / 8, MAX_ADVANCE));
            breaker.reserve(taken, LABEL);
            reserved += taken;
        }
        used += bytes;
    }

    /** Counts a part of the shard's result. */
    public void keep(long bytes) {
        results.add(bytes, LABEL);
    }

    /** Fails if the heap is full, for work whose allocations are only counted afterwards. */
    public void checkHeap() {
        breaker.reserve(0, LABEL);
    }

    public void release(long bytes) {
        used -= bytes;
        long spare = reserved - used;
        if (spare > MAX_ADVANCE) {
            breaker.release(spare);
            reserved = used;
        }
    }

    public int[] grow(int[] array, long length) {
        return length <= array.length ? array : Arrays.copyOf(array, resize(array.length, length, Integer.BYTES));
    }

    public long[] grow(long[] array, long length) {
        return length <= array.length ? array : Arrays.copyOf(array, resize(array.length, length, Long.BYTES));
    }

    public float[] grow(float[] array, long length) {
        return length <= array.length ? array : Arrays.copyOf(array, resize(array.length, length, Float.BYTES));
    }

    public double[] grow(double[] array, long length) {
        return length <= array.length ? array : Arrays.copyOf(array, resize(array.length, length, Double.BYTES));
    }

    /** Grows an array whose new places start at a value other than zero. */
    public double[] grow(double[] array, long length, double initial) {
        double[] grown = grow(array, length);
        Arrays.fill(grown, array.length, grown.length, initial);
        return grown;
    }

    private int resize(int oldLength, long wanted, int bytesEach) {
        long length = Math.max(wanted, Math.min(MAX_ARRAY_LENGTH, oldLength + (oldLength >> 1) + 8L));
        reserve((length - oldLength) * bytesEach);
        if (length > MAX_ARRAY_LENGTH) {
            throw ErrorCode.CIRCUIT_BREAKING.error(
                    "[request] Data too large, an aggregation needs [" + length + "] slots");
        }
        return (int) length;
    }

    @Override
    public void close() {
        breaker.release(reserved);
        reserved = 0;
        used = 0;
    }
}
