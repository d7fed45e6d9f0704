package dev.larch.search.aggs.values;

import dev.larch.search.aggs.core.DocBatch;
import java.io.IOException;
import java.util.function.Consumer;

/** Reads the values of one segment, in batches whose documents never go down. */
@FunctionalInterface
public interface LeafValues {
    LeafValues NONE = (_, into) -> into.clear();

    void read(DocBatch batch, ValueBatch into) throws IOException;

    /** These values, changed in place after each read. */
    default LeafValues then(Consumer<ValueBatch> change) {
        return (batch, into) -> {
            read(batch, into);
            change.accept(into);
        };
    }

    /** Replaces each value by any number of others. The scratch batch holds the values in between. */
    default LeafValues expand(ValueBatch scratch, Expansion expansion) {
        return (batch, into) -> {
            read(batch, scratch);
            into.clear();
            for (int entry = 0; entry < scratch.size; entry++) {
                expansion.add(scratch.row(entry), scratch.codes[entry], into);
            }
            if (!into.recognizeOnePerRow(batch.size)) {
                into.sortRows();
            }
        };
    }

    /** Adds the entries that stand for one value. */
    @FunctionalInterface
    interface Expansion {
        void add(int row, long code, ValueBatch into) throws IOException;
    }
}
