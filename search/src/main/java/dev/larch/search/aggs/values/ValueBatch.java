package dev.larch.search.aggs.values;

import dev.larch.index.mapping.value.ValueKind;
import dev.larch.search.aggs.core.DocBatch;
import dev.larch.search.aggs.core.MemoryAccount;
import java.util.Arrays;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import org.apache.lucene.util.NumericUtils;

/**
 * The values of a {@link DocBatch}, one entry for each. Every value is a long <em>code</em> that its
 * {@link ValuesSource} explains. The entries of one document stand together, in ascending order.
 */
public final class ValueBatch {
    private final MemoryAccount memory;

    public long[] codes;

    /** The row of the document batch that each entry came from; not filled in while {@link #onePerRow}. */
    private int[] rows = new int[0];

    private int[] owners = new int[0];
    private double[] numbers = new double[0];

    public int size;

    /** Whether entry and row are the same, because every document has exactly one value. */
    public boolean onePerRow;

    public ValueBatch(MemoryAccount memory) {
        this.memory = memory;
        this.codes = new long[0];
    }

    /** Starts a batch to which entries are added. */
    public void clear() {
        size = 0;
        onePerRow = false;
    }

    /** Starts a batch with one value for each row, which the caller writes into the returned codes. */
    public long[] onePerRow(int count) {
        codes = memory.grow(codes, count);
        size = count;
        onePerRow = true;
        return codes;
    }

    public void add(int row, long code) {
        if (size >= rows.length || size == codes.length) {
            codes = memory.grow(codes, size + 1L);
            rows = memory.grow(rows, codes.length);
        }
        rows[size] = row;
        codes[size++] = code;
    }

    public int row(int entry) {
        return onePerRow ? entry : rows[entry];
    }

    /** The entry after the last one of the same document. */
    public int endOfRow(int entry) {
        int end = entry + 1;
        while (!onePerRow && end < size && rows[end] == rows[entry]) {
            end++;
        }
        return end;
    }

    /** The first entry, from a given one on, whose row is not before the wanted one; or the size. */
    public int seek(int from, int wantedRow) {
        int entry = from;
        while (entry < size && row(entry) < wantedRow) {
            entry++;
        }
        return entry;
    }

    /** Whether an entry only repeats the value before it in the same document. */
    public boolean isRepeat(int entry) {
        return !onePerRow && entry > 0 && rows[entry] == rows[entry - 1] && codes[entry] == codes[entry - 1];
    }

    /** The owner of each entry. */
    public int[] owners(DocBatch batch) {
        if (onePerRow) {
            return batch.buckets;
        }
        owners = memory.grow(owners, size);
        for (int entry = 0; entry < size; entry++) {
            owners[entry] = batch.buckets[rows[entry]];
        }
        return owners;
    }

    /** The entries as numbers, for codes of a numeric kind. */
    public double[] numbers(ValueKind kind) {
        numbers = memory.grow(numbers, size);
        boolean whole = kind == ValueKind.LONG;
        for (int entry = 0; entry < size; entry++) {
            numbers[entry] = whole ? (double) codes[entry] : NumericUtils.sortableLongToDouble(codes[entry]);
        }
        return numbers;
    }

    public void map(LongUnaryOperator function) {
        for (int entry = 0; entry < size; entry++) {
            codes[entry] = function.applyAsLong(codes[entry]);
        }
    }

    /** Drops the entries that fail the test. */
    public void retain(LongPredicate test) {
        rows = memory.grow(rows, size);
        int kept = 0;
        for (int entry = 0; entry < size; entry++) {
            if (test.test(codes[entry])) {
                rows[kept] = row(entry);
                codes[kept++] = codes[entry];
            }
        }
        onePerRow &= kept == size;
        size = kept;
    }

    /** After entries were added: notes whether they came to exactly one for each row, which is quicker to handle. */
    public boolean recognizeOnePerRow(int rowCount) {
        boolean aligned = size == rowCount;
        for (int entry = 0; aligned && entry < size; entry++) {
            aligned = rows[entry] == entry;
        }
        onePerRow = aligned;
        return aligned;
    }

    /** Restores the order within each document, after codes were added or mapped out of order. */
    public void sortRows() {
        int start = 0;
        while (!onePerRow && start < size) {
            int end = endOfRow(start);
            Arrays.sort(codes, start, end);
            start = end;
        }
    }

    /** Whether there is such an entry, and it belongs to the row. */
    public boolean isOfRow(int entry, int row) {
        return entry < size && row(entry) == row;
    }
}
