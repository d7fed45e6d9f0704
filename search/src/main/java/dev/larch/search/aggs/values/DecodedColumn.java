package dev.larch.search.aggs.values;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.search.aggs.core.DocBatch;
import dev.larch.search.aggs.core.MemoryAccount;
import dev.larch.search.cache.PackedColumn;
import dev.larch.search.cache.SegmentCache;
import java.io.IOException;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.util.IOSupplier;

/**
 * The single values of a field in one segment, in an array of the narrowest type that holds them. Reading it costs a
 * fraction of reading doc values, so a column that aggregations keep coming back to is decoded once. Immutable.
 */
final class DecodedColumn implements LeafValues {
    private static final int MIN_DOCUMENTS = 4096;

    /** A column is decoded when it has been read this many times over, so that the work is at most half wasted. */
    private static final int READS_BEFORE_DECODING = 2;

    private final long base;
    private final Object elements;
    private final boolean hasGaps;

    private DecodedColumn(PackedColumn column) {
        this.base = column.base();
        this.elements = column.elements();
        this.hasGaps = column.hasGaps();
    }

    /** Reads a field with at most one value for each document, from its decoded form if that exists or is due. */
    static LeafValues read(
            SegmentCache cache, LeafReader reader, String field, CodeRange range, IOSupplier<LeafValues> docValues)
            throws IOException {
        int width = width(range);
        long bytes = (long) width * reader.maxDoc();
        if (reader.maxDoc() < MIN_DOCUMENTS || range.span() == Long.MAX_VALUE || !cache.admits(bytes)) {
            return docValues.get();
        }
        SegmentCache.Entry entry = cache.entry(reader, field);
        PackedColumn column = entry.column();
        long due = (long) READS_BEFORE_DECODING * reader.maxDoc();
        long read = entry.valuesRead().get();
        if (column == null && read >= due && entry.valuesRead().compareAndSet(read, Long.MIN_VALUE)) {
            column = decode(docValues.get(), reader.maxDoc(), range.min() - 1, width);
            entry.keepColumn(column, bytes);
        }
        return column != null
                ? new DecodedColumn(column)
                : docValues.get().then(batch -> entry.valuesRead().addAndGet(batch.size));
    }

    private static int width(CodeRange range) {
        long span = range.span();
        if (span <= Character.MAX_VALUE) {
            return span <= 0xFF ? Byte.BYTES : Character.BYTES;
        }
        return span <= 0xFFFF_FFFFL ? Integer.BYTES : Long.BYTES;
    }

    private static PackedColumn decode(LeafValues source, int documents, long base, int width) throws IOException {
        Object elements = switch (width) {
            case Byte.BYTES -> new byte[documents];
            case Character.BYTES -> new char[documents];
            case Integer.BYTES -> new int[documents];
            default -> new long[documents];
        };
        DocBatch batch = new DocBatch(DocBatch.CAPACITY, false);
        ValueBatch values = new ValueBatch(new MemoryAccount(MemoryBreaker.unlimited()));
        int found = 0;
        for (int first = 0; first < documents; first += batch.size) {
            batch.clear();
            while (!batch.isFull() && first + batch.size < documents) {
                batch.add(first + batch.size, 0, 0);
            }
            source.read(batch, values);
            for (int entry = 0; entry < values.size; entry++) {
                store(elements, first + values.row(entry), values.codes[entry] - base);
            }
            found += values.size;
        }
        return new PackedColumn(base, elements, found < documents);
    }

    private static void store(Object elements, int doc, long element) {
        switch (elements) {
            case byte[] bytes -> bytes[doc] = (byte) element;
            case char[] chars -> chars[doc] = (char) element;
            case int[] ints -> ints[doc] = (int) element;
            default -> ((long[]) elements)[doc] = element;
        }
    }

    @Override
    public void read(DocBatch batch, ValueBatch into) {
        long[] codes = into.onePerRow(batch.size);
        switch (elements) {
            case byte[] bytes -> gather(bytes, base, batch.docs, batch.size, codes);
            case char[] chars -> gather(chars, base, batch.docs, batch.size, codes);
            case int[] ints -> gather(ints, base, batch.docs, batch.size, codes);
            default -> gather((long[]) elements, base, batch.docs, batch.size, codes);
        }
        if (hasGaps) {
            into.retain(code -> code != base);
        }
    }

    private static void gather(byte[] elements, long base, int[] docs, int count, long[] codes) {
        for (int row = 0; row < count; row++) {
            codes[row] = base + Byte.toUnsignedLong(elements[docs[row]]);
        }
    }

    private static void gather(char[] elements, long base, int[] docs, int count, long[] codes) {
        for (int row = 0; row < count; row++) {
            codes[row] = base + elements[docs[row]];
        }
    }

    private static void gather(int[] elements, long base, int[] docs, int count, long[] codes) {
        for (int row = 0; row < count; row++) {
            codes[row] = base + Integer.toUnsignedLong(elements[docs[row]]);
        }
    }

    private static void gather(long[] elements, long base, int[] docs, int count, long[] codes) {
        for (int row = 0; row < count; row++) {
            codes[row] = base + elements[docs[row]];
        }
    }
}
