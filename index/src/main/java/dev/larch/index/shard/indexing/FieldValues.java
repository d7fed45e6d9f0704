package dev.larch.index.shard.indexing;

import dev.larch.index.mapping.field.MetaFields;
import java.util.Arrays;
import java.util.List;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.InvertableType;
import org.apache.lucene.document.column.BinaryColumn;
import org.apache.lucene.document.column.BytesRefValuesCursor;
import org.apache.lucene.document.column.Column;
import org.apache.lucene.document.column.LongColumn;
import org.apache.lucene.document.column.LongTupleCursor;
import org.apache.lucene.document.column.LongValuesCursor;
import org.apache.lucene.document.column.ObjectTupleCursor;
import org.apache.lucene.document.column.TokenStreamColumn;
import org.apache.lucene.index.DocValuesSkipIndexType;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The values of one field in a run of documents, and Lucene's columns over them. */
final class FieldValues {

    private final String name;
    private final IndexableFieldType type;
    private final Class<? extends IndexableField> kind;
    private final int documentCount;
    private int[] documents;
    private IndexableField[] values;
    private int size;
    private boolean oneEach = true;

    private FieldValues(IndexableField first, int documentCount) {
        this.name = first.name();
        this.type = first.fieldType();
        this.kind = first.getClass();
        this.documentCount = documentCount;
        this.documents = new int[documentCount];
        this.values = new IndexableField[documentCount];
    }

    /** An empty list for fields like this one; null unless it is plain text, an exact value, the id or the source. */
    static @Nullable FieldValues like(IndexableField field, int documentCount) {
        IndexableFieldType type = field.fieldType();
        boolean fits;
        if (type.storeTermVectors() || (type.stored() && !isIdOrSource(field))) {
            fits = false;
        } else if (isText(type)) {
            fits = field.getClass() == Field.class
                    && field.stringValue() != null
                    && type.docValuesType() == DocValuesType.NONE;
        } else {
            boolean exact = !isInverted(type) || (field.invertableType() == InvertableType.BINARY && type.omitNorms());
            fits = exact && (field.binaryValue() != null || !needsBytes(type));
        }
        return fits ? new FieldValues(field, documentCount) : null;
    }

    private static boolean isIdOrSource(IndexableField field) {
        return field.name().equals(MetaFields.ID) || field.name().equals(MetaFields.SOURCE);
    }

    private static boolean isInverted(IndexableFieldType type) {
        return type.indexOptions() != IndexOptions.NONE;
    }

    private static boolean isText(IndexableFieldType type) {
        return isInverted(type) && type.tokenized();
    }

    private static boolean hasNumbers(IndexableFieldType type) {
        return type.docValuesType() == DocValuesType.NUMERIC || type.docValuesType() == DocValuesType.SORTED_NUMERIC;
    }

    private static boolean needsBytes(IndexableFieldType type) {
        return !hasNumbers(type) || isInverted(type) || type.pointDimensionCount() > 0;
    }

    /** Returns false for a value that is built differently from the first, as the id of a nested document is. */
    @SuppressWarnings("ReferenceEquality")
    boolean add(int document, IndexableField value) {
        if (value.getClass() != kind || value.fieldType() != type) {
            return false;
        }
        if (size == values.length) {
            documents = Arrays.copyOf(documents, size * 2);
            values = Arrays.copyOf(values, size * 2);
        }
        oneEach &= document == size;
        documents[size] = document;
        values[size++] = value;
        return true;
    }

    String name() {
        return name;
    }

    int size() {
        return size;
    }

    /** A field with a number and a term or point becomes two columns, since each holds one kind of value. */
    void addColumns(List<Column> columns, Analyzer analyzer) {
        if (isText(type)) {
            columns.add(new Text(analyzer));
        } else if (!hasNumbers(type)) {
            columns.add(new Bytes(type));
        } else {
            FieldType numbers = new FieldType();
            numbers.setDocValuesType(type.docValuesType());
            numbers.setDocValuesSkipIndexType(type.docValuesSkipIndexType());
            columns.add(new Numbers(numbers));
            if (needsBytes(type)) {
                FieldType rest = new FieldType(type);
                rest.setDocValuesType(DocValuesType.NONE);
                rest.setDocValuesSkipIndexType(DocValuesSkipIndexType.NONE);
                columns.add(new Bytes(rest));
            }
        }
    }

    private Column.Density density() {
        return oneEach && size == documentCount ? Column.Density.DENSE : Column.Density.SPARSE;
    }

    private int documentAt(int index) {
        return index < size ? documents[index] : DocIdSetIterator.NO_MORE_DOCS;
    }

    private abstract class Cursor<T> extends ObjectTupleCursor<T> {
        private int index = -1;

        @Override
        public final int nextDoc() {
            return documentAt(++index);
        }

        final IndexableField field() {
            return values[index];
        }
    }

    private final class Text extends TokenStreamColumn {
        private final Analyzer analyzer;

        Text(Analyzer analyzer) {
            super(FieldValues.this.name, type, FieldValues.this.density());
            this.analyzer = analyzer;
        }

        @Override
        public ObjectTupleCursor<TokenStream> tuples() {
            return new Cursor<>() {
                @Override
                public TokenStream value() {
                    return field().tokenStream(analyzer, null);
                }
            };
        }
    }

    private final class Bytes extends BinaryColumn {
        Bytes(IndexableFieldType part) {
            super(FieldValues.this.name, part, FieldValues.this.density());
        }

        @Override
        public ObjectTupleCursor<BytesRef> tuples() {
            return new Cursor<>() {
                @Override
                public BytesRef value() {
                    return field().binaryValue();
                }
            };
        }

        @Override
        public BytesRefValuesCursor values() {
            return new BytesRefValuesCursor(size) {
                private int index;

                @Override
                public BytesRef nextValue() {
                    return values[index++].binaryValue();
                }
            };
        }
    }

    private final class Numbers extends LongColumn {
        Numbers(IndexableFieldType part) {
            super(FieldValues.this.name, part, FieldValues.this.density());
        }

        @Override
        public LongTupleCursor tuples() {
            return new LongTupleCursor() {
                private int index = -1;

                @Override
                public int nextDoc() {
                    return documentAt(++index);
                }

                @Override
                public long longValue() {
                    return values[index].numericValue().longValue();
                }
            };
        }

        @Override
        public LongValuesCursor values() {
            return new LongValuesCursor(size) {
                private int index;

                @Override
                public long nextLong() {
                    return values[index++].numericValue().longValue();
                }
            };
        }
    }
}
