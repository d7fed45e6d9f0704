package dev.larch.node.resize;

import dev.larch.index.mapping.field.MetaFields;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.lucene.codecs.DocValuesProducer;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.EmptyDocValuesProducer;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.FilterCodecReader;
import org.apache.lucene.index.FilterNumericDocValues;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.SortedDocValues;
import org.apache.lucene.index.SortedNumericDocValues;
import org.apache.lucene.index.SortedSetDocValues;
import org.jspecify.annotations.Nullable;

/** A segment whose sequence numbers are all raised by one amount. Jobs need them to be unique within a shrunk shard. */
final class RenumberedSegment extends FilterCodecReader {
    private final long offset;

    RenumberedSegment(CodecReader segment, long offset) {
        super(segment);
        this.offset = offset;
    }

    @Override
    public DocValuesProducer getDocValuesReader() {
        return new Values(in.getDocValuesReader());
    }

    @Override
    public @Nullable CacheHelper getCoreCacheHelper() {
        return null;
    }

    @Override
    public @Nullable CacheHelper getReaderCacheHelper() {
        return null;
    }

    /** A merge reads only the values, and makes the skip index anew from them. */
    private final class Values extends EmptyDocValuesProducer {
        private final DocValuesProducer original;

        Values(DocValuesProducer original) {
            this.original = original;
        }

        @Override
        public NumericDocValues getNumeric(FieldInfo field) throws IOException {
            NumericDocValues values = original.getNumeric(field);
            if (!field.name.equals(MetaFields.SEQ_NO)) {
                return values;
            }
            return new FilterNumericDocValues(values) {
                @Override
                public long longValue() throws IOException {
                    return values.longValue() + offset;
                }
            };
        }

        @Override
        public BinaryDocValues getBinary(FieldInfo field) throws IOException {
            return original.getBinary(field);
        }

        @Override
        public SortedDocValues getSorted(FieldInfo field) throws IOException {
            return original.getSorted(field);
        }

        @Override
        public SortedNumericDocValues getSortedNumeric(FieldInfo field) throws IOException {
            return original.getSortedNumeric(field);
        }

        @Override
        public SortedSetDocValues getSortedSet(FieldInfo field) throws IOException {
            return original.getSortedSet(field);
        }

        @Override
        public void checkIntegrity() {
            try {
                original.checkIntegrity();
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
