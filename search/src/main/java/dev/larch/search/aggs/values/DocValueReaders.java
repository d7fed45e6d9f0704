package dev.larch.search.aggs.values;

import dev.larch.search.aggs.core.DocBatch;
import java.io.IOException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;

/** Reads Lucene's doc values a batch at a time. */
final class DocValueReaders {
    private DocValueReaders() {}

    /** With {@code everyDocument}, the field is known to have a value in each document of the segment. */
    static LeafValues numbers(SortedNumericDocValues values, boolean everyDocument) {
        NumericDocValues single = DocValues.unwrapSingleton(values);
        if (single != null && everyDocument) {
            return (batch, into) -> readAll(single, batch, into.onePerRow(batch.size));
        }
        return (batch, into) -> {
            into.clear();
            for (int row = 0; row < batch.size; row++) {
                int count = values.advanceExact(batch.docs[row]) ? values.docValueCount() : 0;
                for (int index = 0; index < count; index++) {
                    into.add(row, values.nextValue());
                }
            }
        };
    }

    private static void readAll(NumericDocValues values, DocBatch batch, long[] codes) throws IOException {
        if (batch.distinct) {
            values.longValues(batch.size, batch.docs, codes, 0);
            return;
        }
        for (int row = 0; row < batch.size; row++) {
            codes[row] = values.advanceExact(batch.docs[row]) ? values.longValue() : 0;
        }
    }

    static LeafValues ordinals(SortedSetDocValues values) {
        SortedDocValues single = DocValues.unwrapSingleton(values);
        if (single != null) {
            return (batch, into) -> readSingle(single, batch, into);
        }
        return (batch, into) -> {
            into.clear();
            for (int row = 0; row < batch.size; row++) {
                int count = values.advanceExact(batch.docs[row]) ? values.docValueCount() : 0;
                for (int index = 0; index < count; index++) {
                    into.add(row, values.nextOrd());
                }
            }
        };
    }

    private static void readSingle(SortedDocValues values, DocBatch batch, ValueBatch into) throws IOException {
        int[] docs = batch.docs;
        long[] codes = into.onePerRow(batch.size);
        boolean gaps = false;
        for (int row = 0; row < batch.size; row++) {
            if (values.advanceExact(docs[row])) {
                codes[row] = values.ordValue();
            } else {
                codes[row] = -1;
                gaps = true;
            }
        }
        if (gaps) {
            into.retain(ordinal -> ordinal >= 0);
        }
    }
}
