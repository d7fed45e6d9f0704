package dev.larch.index.shard.readers;

import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.entry.DocumentExtras;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesSkipper;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.Bits;

/** Questions about the instant at which documents expire, which each of them keeps in doc values with a skip index. */
public final class Expiry {
    private Expiry() {}

    /** A field of a user's that has the same name has another kind of doc values. */
    static boolean isKeptIn(LeafReader segment) {
        FieldInfo field = segment.getFieldInfos().fieldInfo(MetaFields.EXPIRY);
        return field != null && field.getDocValuesType() == DocValuesType.NUMERIC;
    }

    public static Query expiredAt(long millis) {
        return NumericDocValuesField.newSlowRangeQuery(MetaFields.EXPIRY, Long.MIN_VALUE, millis);
    }

    /** As a filter, Lucene turns this into a clause that only excludes, and drops it where nothing has expired. */
    static Query liveAt(long millis) {
        return new BooleanQuery.Builder()
                .add(MatchAllDocsQuery.INSTANCE, BooleanClause.Occur.FILTER)
                .add(expiredAt(millis), BooleanClause.Occur.MUST_NOT)
                .build();
    }

    /** The earliest expiry among the documents of a segment that are not deleted. */
    static long earliestIn(LeafReader segment) {
        try {
            DocValuesSkipper blocks = segment.getDocValuesSkipper(MetaFields.EXPIRY);
            if (blocks == null || blocks.docCount() == 0) {
                return DocumentExtras.NEVER;
            }
            Bits live = segment.getLiveDocs();
            return live == null
                    ? blocks.minValue()
                    : scan(blocks, DocValues.getNumeric(segment, MetaFields.EXPIRY), live);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static long scan(DocValuesSkipper blocks, NumericDocValues values, Bits live) throws IOException {
        long earliest = DocumentExtras.NEVER;
        blocks.advance(0);
        while (blocks.minDocID(0) != DocIdSetIterator.NO_MORE_DOCS) {
            int last = blocks.maxDocID(0);
            for (int document = blocks.minDocID(0); document <= last && blocks.minValue(0) < earliest; document++) {
                if (live.get(document) && values.advanceExact(document)) {
                    earliest = Math.min(earliest, values.longValue());
                }
            }
            blocks.advance(last + 1);
        }
        return earliest;
    }
}
