package dev.larch.index.codec;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.apache.lucene.store.DataOutput;
import org.apache.lucene.util.ArrayUtil;

/**
 * Encodes LZ4 blocks that may refer back to one shared dictionary, which is hashed once for all of them. No Java library
 * takes a dictionary but Lucene, and it hashes the dictionary again for each block and writes a byte at a time. Not
 * thread-safe.
 */
final class Lz4Encoder {

    /** The most that a dictionary and a block may take together, so that any position or distance fits 16 bits. */
    static final int MAX_WINDOW = Character.MAX_VALUE;

    private static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int HASH_BITS = 13;
    private static final int GOLDEN_RATIO = 0x9E3779B1;
    private static final int MIN_MATCH = 4;
    private static final int LAST_LITERALS = 5;
    private static final int TOKEN_LIMIT = 15;
    private static final int BYTE_LIMIT = 255;
    private static final int WORST_CASE_EXTRA = 16;

    private final char[] dictionaryPositions = new char[1 << HASH_BITS];
    private final char[] positions = new char[1 << HASH_BITS];
    private byte[] output = new byte[0];
    private int size;

    /** Drops the output so far, and encodes the start of the window as the dictionary. Returns its encoded length. */
    int begin(byte[] window, int dictionaryLength) {
        size = 0;
        Arrays.fill(dictionaryPositions, (char) 0);
        int encoded = block(window, 0, dictionaryLength);
        for (int position = 0; position + MIN_MATCH <= dictionaryLength; position++) {
            dictionaryPositions[hash(intAt(window, position))] = (char) position;
        }
        return encoded;
    }

    /** Appends the block that follows the dictionary in the window, and returns its encoded length. */
    int block(byte[] window, int start, int end) {
        int sizeBefore = size;
        int length = end - start;
        output = ArrayUtil.grow(output, size + length + length / BYTE_LIMIT + WORST_CASE_EXTRA);
        System.arraycopy(dictionaryPositions, 0, positions, 0, positions.length);
        int matchLimit = end - LAST_LITERALS;
        int literalsStart = start;
        int position = Math.max(1, start);
        while (position < matchLimit - MIN_MATCH) {
            int word = intAt(window, position);
            int slot = hash(word);
            int earlier = positions[slot];
            positions[slot] = (char) position;
            if (intAt(window, earlier) != word) {
                position++;
                continue;
            }
            int distance = position - earlier;
            int matchEnd = endOfMatch(window, position + MIN_MATCH, distance, matchLimit);
            while (position > literalsStart
                    && position > distance
                    && window[position - 1] == window[position - 1 - distance]) {
                position--;
            }
            writeSequence(window, literalsStart, position, distance, matchEnd - position - MIN_MATCH);
            positions[hash(intAt(window, matchEnd - 2))] = (char) (matchEnd - 2);
            position = matchEnd;
            literalsStart = matchEnd;
        }
        writeLiterals(window, literalsStart, end, 0);
        return size - sizeBefore;
    }

    void writeTo(DataOutput out) throws IOException {
        out.writeBytes(output, size);
    }

    private static int endOfMatch(byte[] window, int from, int distance, int limit) {
        int position = from;
        for (; position + Long.BYTES <= limit; position += Long.BYTES) {
            long difference = (long) LONGS.get(window, position) ^ (long) LONGS.get(window, position - distance);
            if (difference != 0) {
                return position + Long.numberOfTrailingZeros(difference) / Byte.SIZE;
            }
        }
        while (position < limit && window[position] == window[position - distance]) {
            position++;
        }
        return position;
    }

    private void writeSequence(byte[] window, int literalsStart, int literalsEnd, int distance, int extraMatched) {
        writeLiterals(window, literalsStart, literalsEnd, Math.min(extraMatched, TOKEN_LIMIT));
        output[size++] = (byte) distance;
        output[size++] = (byte) (distance >>> Byte.SIZE);
        writeRestOfLength(extraMatched);
    }

    private void writeLiterals(byte[] window, int start, int end, int matchBits) {
        int length = end - start;
        output[size++] = (byte) (Math.min(length, TOKEN_LIMIT) << 4 | matchBits);
        writeRestOfLength(length);
        System.arraycopy(window, start, output, size, length);
        size += length;
    }

    private void writeRestOfLength(int length) {
        for (int rest = length - TOKEN_LIMIT; rest >= 0; rest -= BYTE_LIMIT) {
            output[size++] = (byte) Math.min(rest, BYTE_LIMIT);
        }
    }

    private static int intAt(byte[] bytes, int position) {
        return (int) INTS.get(bytes, position);
    }

    private static int hash(int word) {
        return word * GOLDEN_RATIO >>> (Integer.SIZE - HASH_BITS);
    }
}
