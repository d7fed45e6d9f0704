package dev.larch.index.shard.indexing;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.document.column.Column;
import org.apache.lucene.document.column.ColumnBatch;
import org.apache.lucene.index.IndexableField;
import org.jspecify.annotations.Nullable;

/**
 * Documents turned into a column for each field. Lucene then checks a field's schema once and not for each document, and
 * takes doc values and points in bulk. The segment comes out the same.
 */
final class FieldColumns extends ColumnBatch {

    private static final int MIN_DOCUMENTS = 16;
    /** Lucene visits every column for every document, so columns that are mostly empty would cost more than rows. */
    private static final int MAX_CELLS_PER_VALUE = 4;

    private static final int REMEMBERED_PLACES = 64;

    private final int documents;
    private final List<Column> columns;

    private FieldColumns(int documents, List<Column> columns) {
        this.documents = documents;
        this.columns = columns;
    }

    /** Null if the documents are better added as rows, or have a field that no column can hold. They stay unused. */
    static @Nullable FieldColumns of(List<List<IndexableField>> documents, Analyzer analyzer) {
        Collection<FieldValues> fields = documents.size() < MIN_DOCUMENTS ? null : gather(documents);
        if (fields == null) {
            return null;
        }
        List<Column> columns = new ArrayList<>();
        long values = 0;
        for (FieldValues field : fields) {
            field.addColumns(columns, analyzer);
            values += field.size();
        }
        boolean sparse = (long) fields.size() * documents.size() > values * MAX_CELLS_PER_VALUE;
        return sparse ? null : new FieldColumns(documents.size(), columns);
    }

    private static @Nullable Collection<FieldValues> gather(List<List<IndexableField>> documents) {
        Map<String, FieldValues> byName = new LinkedHashMap<>();
        // Documents mostly list their fields in the same order, which spares the map.
        @Nullable FieldValues[] byPlace = new FieldValues[REMEMBERED_PLACES];
        for (int number = 0; number < documents.size(); number++) {
            List<IndexableField> document = documents.get(number);
            for (int place = 0; place < document.size(); place++) {
                IndexableField field = document.get(place);
                FieldValues values = byPlace[place % REMEMBERED_PLACES];
                if (values == null || !values.name().equals(field.name())) {
                    values = byName.computeIfAbsent(field.name(), _ -> FieldValues.like(field, documents.size()));
                    byPlace[place % REMEMBERED_PLACES] = values;
                }
                if (values == null || !values.add(number, field)) {
                    return null;
                }
            }
        }
        return byName.values();
    }

    @Override
    public int numDocs() {
        return documents;
    }

    @Override
    public Iterable<Column> columns() {
        return columns;
    }
}
