package dev.larch.index.shard;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.entry.DocumentWrite;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.Query;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Puts writes into Lucene, with the fields that every document has. Any thread may use it. */
record DocumentIndexer(
        IndexWriter writer, IndexSchema schema, @Nullable SlowIndexingLog slowLog) {
    /**
     * Applies the writes in order. Lucene may refuse a document, which every copy does alike; only a broken writer makes
     * this throw.
     */
    void apply(List<PendingWrite> writes) {
        // One call for many documents is cheaper, but a sorted index would keep them together.
        boolean joins = slowLog == null && writer.getConfig().getIndexSort() == null;
        int start = 0;
        while (start < writes.size()) {
            int end = start;
            while (joins && end < writes.size() && !writes.get(end).needsSearch()) {
                end++;
            }
            if (end - start > 1) {
                applyTogether(writes.subList(start, end));
                start = end;
            } else {
                PendingWrite write = writes.get(start++);
                applyAlone(write, write.parsed());
            }
        }
    }

    private void applyTogether(List<PendingWrite> writes) {
        try {
            List<List<IndexableField>> documents = new ArrayList<>(writes.size());
            List<DocumentPlace> replaced = new ArrayList<>();
            for (PendingWrite write : writes) {
                if (write.place() != null) {
                    replaced.add(write.place());
                }
                if (!write.numbers().deleted()) {
                    for (List<IndexableField> document : complete(write, write.parsed())) {
                        documents.add(document);
                    }
                }
            }
            Query deletion = replaced.isEmpty() ? null : new ReplacedDocuments(replaced);
            FieldColumns columns = FieldColumns.of(documents, writer.getAnalyzer());
            if (columns != null) {
                writer.updateDocuments(deletion, columns);
            } else if (!documents.isEmpty()) {
                writer.updateDocuments(deletion, documents);
            } else if (deletion != null) {
                writer.deleteDocuments(deletion);
            }
        } catch (IOException | RuntimeException failure) {
            requireIntact(failure);
            // Lucene has dropped all of them, deleted nothing and used up their fields, so each is parsed again.
            writes.forEach(write -> applyAlone(write, null));
            return;
        }
        writes.forEach(write -> write.outcome().accept(null));
    }

    private void applyAlone(PendingWrite write, @Nullable ParsedDocument parsed) {
        LarchException refusal = null;
        try {
            if (!write.numbers().deleted()) {
                index(write, parsed);
            } else if (write.replaces()) {
                writer.deleteDocuments(new Term(MetaFields.ID, write.key()));
            }
        } catch (IOException | RuntimeException failure) {
            requireIntact(failure);
            refusal = LarchException.from(failure);
        }
        write.outcome().accept(refusal);
    }

    private void requireIntact(Exception failure) {
        if (failure instanceof IOException unwritten) {
            throw new UncheckedIOException(unwritten);
        }
        if (!writer.isOpen() || writer.getTragicException() != null) {
            throw (RuntimeException) failure;
        }
    }

    private void index(PendingWrite write, @Nullable ParsedDocument parsed) throws IOException {
        long start = slowLog == null ? 0 : System.nanoTime();
        Term replaced = write.replaces() ? new Term(MetaFields.ID, write.key()) : null;
        writer.updateDocuments(replaced, complete(write, parsed));
        if (slowLog != null) {
            slowLog.note(System.nanoTime() - start, write.write());
        }
    }

    private List<List<IndexableField>> complete(PendingWrite pending, @Nullable ParsedDocument given) {
        DocumentWrite write = pending.write();
        DocumentVersion numbers = pending.numbers();
        ParsedDocument parsed = given == null ? parseMapped(write) : given;
        List<IndexableField> root = parsed.root();
        for (List<IndexableField> document : parsed.documents()) {
            document.add(
                    new StringField(MetaFields.ID, pending.key(), document == root ? Field.Store.YES : Field.Store.NO));
            if (numbers.expiresAt() != DocumentExtras.NEVER) {
                document.add(NumericDocValuesField.indexedField(MetaFields.EXPIRY, numbers.expiresAt()));
            }
        }
        if (write.routing() != null) {
            root.add(new StringField(MetaFields.ROUTING, write.routing(), Field.Store.YES));
        }
        if (schema.mapping().sourceEnabled(write.type())) {
            byte[] filtered = parsed.filteredSource();
            root.add(new StoredField(MetaFields.SOURCE, filtered == null ? write.source() : new BytesRef(filtered)));
        }
        root.add(NumericDocValuesField.indexedField(MetaFields.SEQ_NO, numbers.seqNo()));
        root.add(new NumericDocValuesField(MetaFields.VERSION, numbers.version()));
        if (numbers.primaryTerm() != 1) {
            root.add(new NumericDocValuesField(MetaFields.PRIMARY_TERM, numbers.primaryTerm()));
        }
        return parsed.documents();
    }

    private ParsedDocument parseMapped(DocumentWrite write) {
        ParsedDocument parsed = write.parse(schema);
        JsonObject unmapped = parsed.mappingUpdate();
        if (unmapped != null) {
            throw ErrorCode.MAPPER_PARSING.error("the mapping has changed, and would also have to define " + unmapped);
        }
        return parsed;
    }
}
