package dev.larch.index.mapping.field;

import dev.larch.index.mapping.value.ValueKind;
import java.util.List;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;

/** A metadata field: Larch fills it, and a source may not. */
abstract class MetaFieldType extends FieldType {
    MetaFieldType(FieldDefinition definition) {
        super(definition);
    }

    @Override
    public final void index(SourceValue value, FieldSink sink) {
        throw MetaFieldTypes.notWritable(name());
    }

    /** A metadata field in which every document has one text, though not as a doc value. */
    abstract static class Universal extends MetaFieldType {
        Universal(FieldDefinition definition) {
            super(definition);
        }

        @Override
        public final Query termQuery(Object value, QueryScope scope) {
            return termsQuery(List.of(value), scope);
        }

        @Override
        public abstract Query termsQuery(List<?> values, QueryScope scope);

        @Override
        public final Query existsQuery() {
            return MatchAllDocsQuery.INSTANCE;
        }

        @Override
        public final boolean isAggregatable() {
            return true;
        }

        @Override
        public final ValueKind valueKind() {
            return ValueKind.BYTES;
        }
    }
}
