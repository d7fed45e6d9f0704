package dev.larch.search.aggs.values;

import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.cache.SegmentCache;
import java.io.IOException;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.DocValuesSkipper;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.PointValues;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.util.IOSupplier;

/**
 * What the index records about a numeric field in one segment, known without reading any value.
 *
 * @param range bounds of the raw values, counting deleted documents too
 * @param documents how many documents have a value, or -1 if that is not known
 */
record NumberColumn(CodeRange range, int documents) {
    static NumberColumn of(LeafReader reader, FieldType field) throws IOException {
        FieldInfo info = reader.getFieldInfos().fieldInfo(field.name());
        if (info == null) {
            return new NumberColumn(field.hasDocValues() ? CodeRange.EMPTY : CodeRange.UNKNOWN, -1);
        }
        DocValuesSkipper skipper = reader.getDocValuesSkipper(field.name());
        if (skipper != null) {
            return new NumberColumn(new CodeRange(skipper.minValue(), skipper.maxValue()), skipper.docCount());
        }
        PointValues points = reader.getPointValues(field.name());
        if (points == null) {
            return new NumberColumn(CodeRange.UNKNOWN, -1);
        }
        return new NumberColumn(CodeRange.UNKNOWN, points.getDocCount());
    }

    LeafValues open(LeafReader reader, FieldType field, SegmentCache cache) throws IOException {
        SortedNumericDocValues values = field.numbers(reader);
        IOSupplier<LeafValues> docValues = () -> DocValueReaders.numbers(values, documents == reader.maxDoc());
        boolean single = DocValues.unwrapSingleton(values) != null;
        return single && range.span() > 0
                ? DecodedColumn.read(cache, reader, field.name(), range, docValues)
                : docValues.get();
    }
}
