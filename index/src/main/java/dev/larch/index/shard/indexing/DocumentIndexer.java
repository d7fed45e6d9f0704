package dev.larch.index.shard.indexing;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.cost.DeepStack;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.definition.SlowIndexingLog;
import dev.larch.index.shard.documents.DocumentPlace;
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

/**
 * Puts writes into Lucene, with the fields that every document has. Any thread may use it.
 *
 * @param admits whether the documents have yet to pass the limits on one document; those of a log entry have passed
 */
public record DocumentIndexer(
        IndexWriter writer,
        IndexSchema schema,
        @Nullable SlowIndexingLog slowLog,
        ShardResources resources,
        boolean admits) {
    /** The most that a document can take is about this many times what it usually does. */
    private static final int BOUND_PER_USUAL_BYTE = 128;

    /**
     * Applies the writes in order. Lucene may refuse a document, which every copy does alike; only a broken writer makes
     * this throw.
     */
    public void apply(List<PendingWrite> writes) {
        // One call for many documents is cheaper, but a sorted index would keep them together.
        boolean joins = slowLog == null && writer.getConfig().getIndexSort() == null;
        long lightBytes = resources.documentRoom().lightBytes();
        try (WorkBudget budget = WorkBudget.forLoggedDocuments(resources.documentRoom())) {
            List<PendingWrite> together = new ArrayList<>(writes.size());
            long bytes = 0;
            for (PendingWrite given : writes) {
                PendingWrite write = parsed(given, budget);
                if (write != null) {
                    // Lucene cannot write its buffer out in the middle of a call.
                    boolean alone = !joins || write.needsSearch() || write.bytes() > lightBytes;
                    if (alone || bytes + write.bytes() > lightBytes) {
                        applyAll(together, bytes, budget);
                        bytes = 0;
                    }
                    together.add(write);
                    bytes += write.bytes();
                    if (alone) {
                        applyAll(together, bytes, budget);
                        bytes = 0;
                    }
                }
                budget.release();
            }
            applyAll(together, bytes, budget);
        }
    }

    /** Null if that has settled the write. */
    private @Nullable PendingWrite parsed(PendingWrite write, WorkBudget budget) {
        if (write.parsed() != null || write.numbers().deleted()) {
            return write;
        }
        try {
            return write.with(
                    admits
                            ? mapped(write.write().admit(schema, resources.documentRoom()))
                            : parseMapped(write.write()));
        } catch (RuntimeException failure) {
            // The write goes on unparsed, overflows again when it is applied, and then gets a deeper stack.
            if (budget.takeOverflow()) {
                return write;
            }
            write.outcome().accept(LarchException.from(failure));
            return null;
        }
    }

    /** Empties the list. */
    private void applyAll(List<PendingWrite> writes, long bytes, WorkBudget budget) {
        budget.requireRoom(bytes);
        if (writes.size() > 1) {
            applyTogether(writes, budget);
        } else if (writes.size() == 1) {
            applyAlone(writes.getFirst(), budget);
        }
        resources.buffered(bytes / BOUND_PER_USUAL_BYTE);
        writes.clear();
    }

    private void applyTogether(List<PendingWrite> writes, WorkBudget budget) {
        try {
            List<List<IndexableField>> documents = new ArrayList<>(writes.size());
            List<DocumentPlace> replaced = new ArrayList<>();
            for (PendingWrite write : writes) {
                if (write.place() != null) {
                    replaced.add(write.place());
                }
                if (!write.numbers().deleted()) {
                    for (List<IndexableField> document : complete(write)) {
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
            budget.takeOverflow();
            writes.forEach(write -> applyAlone(write.with(null), budget));
            return;
        }
        writes.forEach(write -> write.outcome().accept(null));
    }

    private void applyAlone(PendingWrite write, WorkBudget budget) {
        LarchException refusal = attempt(write);
        if (budget.takeOverflow()) {
            refusal = DeepStack.<@Nullable LarchException>call(() -> {
                try (WorkBudget _ = WorkBudget.forLoggedDocuments(null)) {
                    return attempt(write.with(null));
                }
            });
        }
        write.outcome().accept(refusal);
    }

    private @Nullable LarchException attempt(PendingWrite write) {
        try {
            if (!write.numbers().deleted()) {
                index(write);
            } else if (write.replaces()) {
                writer.deleteDocuments(new Term(MetaFields.ID, write.key()));
            }
            return null;
        } catch (IOException | RuntimeException failure) {
            requireIntact(failure);
            return LarchException.from(failure);
        }
    }

    private void requireIntact(Exception failure) {
        if (failure instanceof IOException unwritten) {
            throw new UncheckedIOException(unwritten);
        }
        if (!writer.isOpen() || writer.getTragicException() != null) {
            throw (RuntimeException) failure;
        }
    }

    private void index(PendingWrite write) throws IOException {
        long start = slowLog == null ? 0 : System.nanoTime();
        Term replaced = write.replaces() ? new Term(MetaFields.ID, write.key()) : null;
        writer.updateDocuments(replaced, complete(write));
        if (slowLog != null) {
            slowLog.note(System.nanoTime() - start, write.write());
        }
    }

    private List<List<IndexableField>> complete(PendingWrite pending) {
        DocumentWrite write = pending.write();
        DocumentVersion numbers = pending.numbers();
        ParsedDocument parsed = pending.parsed() == null ? parseMapped(write) : pending.parsed();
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
        return mapped(write.parse(schema));
    }

    private static ParsedDocument mapped(ParsedDocument parsed) {
        JsonObject unmapped = parsed.mappingUpdate();
        if (unmapped != null) {
            throw ErrorCode.MAPPER_PARSING.error("the mapping has changed, and would also have to define " + unmapped);
        }
        return parsed;
    }
}
