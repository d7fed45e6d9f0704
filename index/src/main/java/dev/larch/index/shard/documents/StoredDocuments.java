package dev.larch.index.shard.documents;

import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import org.apache.lucene.index.CodecReader;
import org.apache.lucene.index.FilterLeafReader;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.ReaderUtil;
import org.apache.lucene.index.StoredFields;
import org.jspecify.annotations.Nullable;

/**
 * Reads the stored fields and the numbers of root documents, by their number in a whole reader. Any order works, and a
 * rising one is fastest. One thread uses an instance.
 */
public final class StoredDocuments {
    private final List<LeafReaderContext> leaves;
    private final boolean sequential;
    private final @Nullable Segment[] segments;

    public StoredDocuments(IndexReader reader) {
        this(reader, false);
    }

    private StoredDocuments(IndexReader reader, boolean sequential) {
        this.leaves = reader.leaves();
        this.sequential = sequential;
        this.segments = new Segment[leaves.size()];
    }

    /** For reading many neighbours: each block of stored fields is decompressed once and kept. */
    public static StoredDocuments sequential(IndexReader reader) {
        return new StoredDocuments(reader, true);
    }

    public StoredDocument read(int document) {
        return read(document, true, Set.of());
    }

    public StoredDocument read(int document, Set<String> storedFields) {
        return read(document, true, storedFields);
    }

    public StoredDocument read(int document, boolean withSource, Set<String> storedFields) {
        Segment segment = segment(document);
        StoredFieldCollector collector = new StoredFieldCollector(withSource, storedFields);
        try {
            segment.storedFields().document(document - segment.base, collector);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return collector.document();
    }

    public long version(int document) {
        return segment(document).versions.get(document, 1);
    }

    public long seqNo(int document) {
        return segment(document).seqNos.get(document, -1);
    }

    public long primaryTerm(int document) {
        return segment(document).primaryTerms.get(document, 1);
    }

    /** {@link DocumentExtras#NEVER} for a document that does not expire. */
    public long expiresAt(int document) {
        return segment(document).expiries.get(document, DocumentExtras.NEVER);
    }

    public DocumentVersion numbers(int document) {
        return new DocumentVersion(
                version(document), seqNo(document), primaryTerm(document), expiresAt(document), false);
    }

    private Segment segment(int document) {
        int ordinal = ReaderUtil.subIndex(document, leaves);
        Segment segment = segments[ordinal];
        if (segment == null) {
            segment = new Segment(leaves.get(ordinal));
            segments[ordinal] = segment;
        }
        return segment;
    }

    private final class Segment {
        private final LeafReader reader;
        private final int base;
        private final NumberColumn versions;
        private final NumberColumn seqNos;
        private final NumberColumn primaryTerms;
        private final NumberColumn expiries;
        private @Nullable StoredFields stored;

        Segment(LeafReaderContext leaf) {
            reader = leaf.reader();
            base = leaf.docBase;
            versions = new NumberColumn(leaf, MetaFields.VERSION);
            seqNos = new NumberColumn(leaf, MetaFields.SEQ_NO);
            primaryTerms = new NumberColumn(leaf, MetaFields.PRIMARY_TERM);
            expiries = new NumberColumn(leaf, MetaFields.EXPIRY);
        }

        StoredFields storedFields() throws IOException {
            if (stored == null) {
                stored = sequential && FilterLeafReader.unwrap(reader) instanceof CodecReader codecReader
                        ? codecReader.getFieldsReader().getMergeInstance()
                        : reader.storedFields();
            }
            return stored;
        }
    }

    /** Numeric doc values that start over when asked for an earlier document. */
    private static final class NumberColumn {
        private final LeafReaderContext leaf;
        private final String field;
        private @Nullable NumericDocValues values;
        private int last = Integer.MAX_VALUE;

        NumberColumn(LeafReaderContext leaf, String field) {
            this.leaf = leaf;
            this.field = field;
        }

        long get(int document, long missing) {
            try {
                if (document < last) {
                    values = leaf.reader().getNumericDocValues(field);
                }
                last = document;
                return values != null && values.advanceExact(document - leaf.docBase) ? values.longValue() : missing;
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
