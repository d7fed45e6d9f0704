package dev.larch.index.mapping;

import dev.larch.index.cost.DocumentCost;
import dev.larch.index.cost.Growth;
import dev.larch.index.cost.TermTally;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.field.FieldType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableField;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Adds up the heap that the fields of one source take, as they are made. */
final class FieldCosts {
    /** The field's objects, and its point or doc value in Lucene's buffer. */
    private static final int BYTES_PER_FIELD = 112;

    /** Its entries in Lucene's hashes of terms, if no other value is the same. */
    private static final int BYTES_PER_EXACT_TERM = 80;

    /** In the field, among the terms and among the doc values. */
    private static final int COPIES_OF_BYTES = 3;

    private final @Nullable Mapping mapping;
    private final WorkBudget budget;
    private final long heldBefore;
    private long termBytes;
    private boolean needsTrial;

    /** Without a mapping, no field is taken to be analyzed. */
    FieldCosts(@Nullable Mapping mapping, WorkBudget budget) {
        this.mapping = mapping;
        this.budget = budget;
        this.heldBefore = budget.heldBytes();
    }

    WorkBudget budget() {
        return budget;
    }

    void add(IndexableField field) {
        IndexableFieldType type = field.fieldType();
        BytesRef binary = field.binaryValue();
        long bytes = BYTES_PER_FIELD;
        if (binary != null) {
            bytes += (long) binary.length * COPIES_OF_BYTES;
            bytes += type.indexOptions() == IndexOptions.NONE ? 0 : BYTES_PER_EXACT_TERM;
        } else if ((type.stored() || TermTally.isAnalyzed(type)) && field.stringValue() instanceof String text) {
            bytes += type.stored() ? text.length() : 0;
            if (TermTally.isAnalyzed(type)) {
                expectTerms(field.name(), text.length(), TermTally.copiesOfTerms(type));
            }
        }
        budget.hold(bytes);
    }

    void expectTerms(String name, int length, int copies) {
        FieldType field = mapping == null ? null : mapping.field(name);
        Growth growth = field == null ? Growth.NONE : field.indexAnalyzer().growth();
        termBytes = DocumentCost.capped(termBytes + DocumentCost.capped((double) growth.termBytes(length) * copies));
        needsTrial |= growth.needsTrial(length);
    }

    DocumentCost total() {
        return new DocumentCost(budget.heldBytes() - heldBefore, termBytes, needsTrial);
    }
}
