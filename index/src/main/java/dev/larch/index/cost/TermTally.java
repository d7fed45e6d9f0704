package dev.larch.index.cost;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.PayloadAttribute;
import org.apache.lucene.analysis.tokenattributes.TermToBytesRefAttribute;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.util.ByteBlockPool;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefHash;

/** Analyzes text on trial, to count the heap that its terms would take. It takes a fraction of that heap itself. */
public final class TermTally {
    /** Lucene's arrays for a distinct term, at the moment when they grow and both old and new exist. */
    private static final int BYTES_PER_TERM = 96;

    private static final int BYTES_PER_POSITION = 3;
    private static final int BYTES_PER_OFFSETS = 4;

    /** A token's characters, and the buffer for their UTF-8. */
    private static final int BYTES_PER_IMMENSE_CHARACTER = 5;

    private final WorkBudget budget;
    private final ByteBlockPool pool = new ByteBlockPool(new ByteBlockPool.DirectAllocator());
    private final Map<String, BytesRefHash> termsByField = new HashMap<>();

    private TermTally(WorkBudget budget) {
        this.budget = budget;
    }

    /** Returns the cost of Lucene documents once it is sure that they fit the budget, which already holds their fields. */
    public static DocumentCost admit(
            List<List<IndexableField>> documents, DocumentCost bound, Analyzer analyzer, WorkBudget budget) {
        if (!bound.needsTrial() && budget.isLight(bound.termBytes())) {
            return bound;
        }
        long before = budget.heldBytes();
        TermTally tally = new TermTally(budget);
        for (List<IndexableField> document : documents) {
            for (IndexableField field : document) {
                if (isAnalyzed(field.fieldType())) {
                    tally.count(field, analyzer);
                }
            }
        }
        return new DocumentCost(bound.fieldBytes(), budget.heldBytes() - before, false);
    }

    /** For a request that is about to collect the terms of texts, and keeps so many bytes for each token. */
    public static void requireRoom(Analyzer analyzer, String field, List<String> texts, int bytesPerToken) {
        Growth growth = Growth.of(analyzer);
        long length = 0;
        long bound = 0;
        for (String text : texts) {
            length += text.length();
            bound = DocumentCost.capped(bound + growth.termBytes(text.length()));
        }
        // Tokens of a single character are rare, and the bound has room to spare for them.
        bound += bound / (2 * Growth.BYTES_PER_CHARACTER) * bytesPerToken;
        WorkBudget open = WorkBudget.entered();
        if (WorkBudget.fitsAnyRequest(bound) || (open != null && !open.isLimited())) {
            return;
        }
        try (WorkBudget budget = WorkBudget.forRequest(WorkBudget.DEFAULT_STEPS).allowFor(length)) {
            TermTally tally = new TermTally(budget);
            texts.forEach(text -> tally.count(field, analyzer.tokenStream(field, text), bytesPerToken, 1));
        }
    }

    public static boolean isAnalyzed(IndexableFieldType type) {
        return type.tokenized() && type.indexOptions() != IndexOptions.NONE;
    }

    /** Term vectors are a second index of the same terms. */
    public static int copiesOfTerms(IndexableFieldType type) {
        return type.storeTermVectors() ? 2 : 1;
    }

    private void count(IndexableField field, Analyzer analyzer) {
        IndexableFieldType type = field.fieldType();
        boolean offsets = type.indexOptions() == IndexOptions.DOCS_AND_FREQS_AND_POSITIONS_AND_OFFSETS
                || type.storeTermVectorOffsets();
        boolean positions = type.indexOptions().compareTo(IndexOptions.DOCS_AND_FREQS_AND_POSITIONS) >= 0
                || type.storeTermVectorPositions();
        int bytesPerToken = (positions ? BYTES_PER_POSITION : 0) + (offsets ? BYTES_PER_OFFSETS : 0);
        String text = field.stringValue();
        budget.step(text == null ? 0 : text.length());
        count(field.name(), field.tokenStream(analyzer, null), bytesPerToken, copiesOfTerms(type));
    }

    private void count(String field, TokenStream tokens, int bytesPerToken, int copies) {
        BytesRefHash seen = termsByField.computeIfAbsent(field, _ -> new BytesRefHash(pool));
        try (tokens) {
            TermToBytesRefAttribute term = tokens.getAttribute(TermToBytesRefAttribute.class);
            PayloadAttribute payloads = tokens.getAttribute(PayloadAttribute.class);
            tokens.reset();
            while (tokens.incrementToken()) {
                BytesRef payload = payloads == null ? null : payloads.getPayload();
                long bytes = bytesPerToken + (payload == null ? 0 : payload.length) + termBytes(term, seen);
                budget.step(1);
                budget.hold(bytes * copies);
            }
            tokens.end();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A term that is too long is left for Lucene to refuse, provided that there is room to get that far. */
    private static long termBytes(TermToBytesRefAttribute term, BytesRefHash seen) {
        if (term instanceof CharTermAttribute text && text.length() > IndexWriter.MAX_TERM_LENGTH) {
            return (long) text.length() * BYTES_PER_IMMENSE_CHARACTER;
        }
        BytesRef bytes = term.getBytesRef();
        boolean isNew = bytes.length > IndexWriter.MAX_TERM_LENGTH || seen.add(bytes) >= 0;
        return isNew ? BYTES_PER_TERM + bytes.length : 0;
    }
}
