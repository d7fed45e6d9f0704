package dev.larch.search.aggs.core;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.error.ErrorCode;
import java.util.Arrays;
import org.apache.lucene.util.ArrayUtil;

/** The heap that the aggregations of one shard have taken from the request breaker. Closing gives all of it back. */
public final class MemoryAccount implements AutoCloseable {
    private static final int MAX_ARRAY_LENGTH = ArrayUtil.MAX_ARRAY_LENGTH;

    private final MemoryBreaker breaker;
    private long reserved;

    public MemoryAccount(MemoryBreaker breaker) {
        this.breaker = breaker;
    }

    /** Call before allocating. */
    public void reserve(long bytes) {
        breaker.reserve(bytes, "<aggregations>");
        reserved += bytes;
    }

    public long reserved() {
        return reserved;
    }

    public void release(long bytes) {
        breaker.release(bytes);
        reserved -= bytes;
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
        release(reserved);
    }
}
