package dev.larch.index.mapping.field;

import java.io.Reader;
import java.nio.charset.StandardCharsets;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.InvertableType;
import org.apache.lucene.document.StoredValue;
import org.apache.lucene.index.DocValuesSkipIndexType;
import org.apache.lucene.index.DocValuesType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Makes the Lucene fields of a document. A value is one field that carries its term or point and its doc value. */
final class LuceneFields {
    private LuceneFields() {}

    /** A field that holds one exact term. */
    static IndexableFieldType termType(IndexOptions postings, boolean norms, boolean docValues) {
        FieldType type = new FieldType();
        type.setTokenized(false);
        type.setIndexOptions(postings);
        type.setOmitNorms(!norms || postings == IndexOptions.NONE);
        type.setDocValuesType(docValues ? DocValuesType.SORTED_SET : DocValuesType.NONE);
        type.freeze();
        return type;
    }

    /** A field that holds one exact term, with a number as its doc value. */
    static IndexableFieldType numberedTermType(boolean indexed, boolean docValues) {
        FieldType type = new FieldType(termType(indexed ? IndexOptions.DOCS : IndexOptions.NONE, false, false));
        type.setDocValuesType(docValues ? DocValuesType.SORTED_NUMERIC : DocValuesType.NONE);
        type.freeze();
        return type;
    }

    static IndexableFieldType textType(IndexOptions postings, boolean norms, String termVector) {
        FieldType type = new FieldType();
        type.setIndexOptions(postings);
        type.setOmitNorms(!norms);
        type.setStoreTermVectors(!termVector.equals("no"));
        type.setStoreTermVectorPositions(termVector.contains("positions"));
        type.setStoreTermVectorOffsets(termVector.contains("offsets"));
        type.setStoreTermVectorPayloads(termVector.contains("payloads"));
        type.freeze();
        return type;
    }

    /** A point of {@code dimensions} times {@code width} bytes, or none if {@code indexed} is false. */
    static IndexableFieldType pointType(
            boolean indexed, int dimensions, int width, DocValuesType docValues, boolean skipper) {
        FieldType type = new FieldType();
        if (indexed) {
            type.setDimensions(dimensions, width);
        }
        type.setDocValuesType(docValues);
        if (skipper && docValues != DocValuesType.NONE) {
            type.setDocValuesSkipIndexType(DocValuesSkipIndexType.RANGE);
        }
        type.freeze();
        return type;
    }

    static IndexableField bytes(String name, IndexableFieldType type, BytesRef value) {
        return new Exact(name, type, value, 0);
    }

    /** As {@link #bytes}, for a field with norms: Lucene's short cut for exact terms counts their length twice. */
    static IndexableField token(String name, IndexableFieldType type, BytesRef value) {
        return new Field(name, value, type);
    }

    /** A point with its number as doc value. */
    static IndexableField number(String name, IndexableFieldType type, byte[] point, long value) {
        return new Exact(name, type, new BytesRef(point), value);
    }

    static IndexableField numberedTerm(String name, IndexableFieldType type, BytesRef term, long value) {
        return new Exact(name, type, term, value);
    }

    static IndexableField text(String name, IndexableFieldType type, String value) {
        return new Field(name, value, type);
    }

    /** Unlike {@code new BytesRef(text)}, this allocates no more than the text needs. */
    static BytesRef utf8(String text) {
        return new BytesRef(text.getBytes(StandardCharsets.UTF_8));
    }

    private record Exact(String name, IndexableFieldType fieldType, BytesRef binaryValue, long number)
            implements IndexableField {
        @Override
        public Number numericValue() {
            return number;
        }

        @Override
        public InvertableType invertableType() {
            return InvertableType.BINARY;
        }

        @Override
        public @Nullable TokenStream tokenStream(Analyzer analyzer, TokenStream reuse) {
            return null;
        }

        @Override
        public @Nullable String stringValue() {
            return null;
        }

        @Override
        public @Nullable Reader readerValue() {
            return null;
        }

        @Override
        public @Nullable StoredValue storedValue() {
            return null;
        }
    }
}
