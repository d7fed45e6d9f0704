package dev.larch.index.shard;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Puts sequenced writes into Lucene, with the fields that every document has. Any thread may use it. */
record DocumentIndexer(
        IndexWriter writer, IndexSchema schema, @Nullable SlowIndexingLog slowLog) {
    /** Returns the error if the document is refused, which every copy does alike. It throws if the writer breaks. */
    @Nullable
    LarchException apply(BytesRef key, DocumentVersion numbers, SequencedWrite.Work work) {
        try {
            if (!numbers.deleted()) {
                long start = slowLog == null ? 0 : System.nanoTime();
                index(key, numbers, work);
                if (slowLog != null) {
                    slowLog.note(System.nanoTime() - start, work.write());
                }
            } else if (work.replaces()) {
                writer.deleteDocuments(new Term(MetaFields.ID, key));
            }
            return null;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        } catch (RuntimeException refusal) {
            if (!writer.isOpen() || writer.getTragicException() != null) {
                throw refusal;
            }
            return LarchException.from(refusal);
        }
    }

    private void index(BytesRef key, DocumentVersion numbers, SequencedWrite.Work work) throws IOException {
        ParsedDocument parsed = work.parsed() != null ? work.parsed() : parseMapped(work.write());
        addMetaFields(parsed, key, numbers, work.write());
        if (work.replaces()) {
            writer.updateDocuments(new Term(MetaFields.ID, key), parsed.documents());
        } else {
            writer.addDocuments(parsed.documents());
        }
    }

    private ParsedDocument parseMapped(DocumentWrite write) {
        ParsedDocument parsed = write.parse(schema);
        if (parsed.mappingUpdate() != null) {
            throw ErrorCode.MAPPER_PARSING
                    .error("the mapping changed while document [" + write.id() + "] was being written; send it again")
                    .withStatus(409);
        }
        return parsed;
    }

    private void addMetaFields(ParsedDocument parsed, BytesRef key, DocumentVersion numbers, DocumentWrite write) {
        List<IndexableField> root = parsed.root();
        for (List<IndexableField> document : parsed.documents()) {
            document.add(new StringField(MetaFields.ID, key, document == root ? Field.Store.YES : Field.Store.NO));
            if (numbers.expiresAt() != DocumentExtras.NEVER) {
                document.add(NumericDocValuesField.indexedField(MetaFields.EXPIRY, numbers.expiresAt()));
            }
        }
        if (write.routing() != null) {
            root.add(new StringField(MetaFields.ROUTING, write.routing(), Field.Store.YES));
        }
        if (schema.mapping().sourceEnabled()) {
            byte[] filtered = parsed.filteredSource();
            root.add(new StoredField(MetaFields.SOURCE, filtered == null ? write.source() : new BytesRef(filtered)));
        }
        root.add(NumericDocValuesField.indexedField(MetaFields.SEQ_NO, numbers.seqNo()));
        root.add(new NumericDocValuesField(MetaFields.VERSION, numbers.version()));
        if (numbers.primaryTerm() != 1) {
            root.add(new NumericDocValuesField(MetaFields.PRIMARY_TERM, numbers.primaryTerm()));
        }
    }
}
