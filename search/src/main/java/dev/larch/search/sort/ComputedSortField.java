package dev.larch.search.sort;

import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.FieldComparator;
import org.apache.lucene.search.Pruning;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.SimpleFieldComparator;
import org.apache.lucene.search.SortField;
import org.jspecify.annotations.Nullable;

/** A sort key that Lucene has no comparator for: several values reduced to one, distances, scripts, nested objects. */
final class ComputedSortField extends SortField {
    private final SortValues values;
    private final Function<List<Object>, Object> reduce;
    private final @Nullable Object missing;
    private final boolean nullIsGreatest;
    private final boolean needsScores;

    /** {@code missing} stands in for no value; where it is null, {@code key} says to which end such documents go. */
    ComputedSortField(
            String name,
            SortSpec key,
            SortValues values,
            Function<List<Object>, Object> reduce,
            @Nullable Object missing,
            boolean needsScores) {
        super("computed " + name, Type.CUSTOM, key.descending());
        this.values = values;
        this.reduce = reduce;
        this.missing = missing;
        this.nullIsGreatest = key.missingFirst() == key.descending();
        this.needsScores = needsScores;
    }

    @Override
    public boolean needsScores() {
        return needsScores;
    }

    @Override
    public FieldComparator<?> getComparator(int slots, Pruning pruning) {
        return new Slots(slots);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(this);
    }

    @Override
    public String toString() {
        return getField();
    }

    private final class Slots extends SimpleFieldComparator<Object> {
        private final @Nullable Object[] slots;
        private final List<Object> gathered = new ArrayList<>();
        private SortValues.OfLeaf leafValues = (_, _, _) -> {};
        private @Nullable Scorable scorer;
        private @Nullable Object bottom;
        private @Nullable Object top;
        private @Nullable Object current;
        private int currentDoc;

        Slots(int count) {
            slots = new Object[count];
        }

        @Override
        protected void doSetNextReader(LeafReaderContext leaf) throws IOException {
            leafValues = values.forLeaf(leaf);
            currentDoc = -1;
        }

        @Override
        public void setScorer(Scorable newScorer) {
            scorer = newScorer;
        }

        private @Nullable Object valueOf(int doc) throws IOException {
            if (doc != currentDoc) {
                gathered.clear();
                leafValues.addTo(gathered, doc, scorer);
                current = gathered.isEmpty() ? missing : reduce.apply(gathered);
                currentDoc = doc;
            }
            return current;
        }

        @Override
        public int compareValues(@Nullable Object left, @Nullable Object right) {
            if (left == null || right == null) {
                int nullLast = Boolean.compare(left == null, right == null);
                return nullIsGreatest ? nullLast : -nullLast;
            }
            return Rank.compareValues(left, right);
        }

        @Override
        public int compare(int left, int right) {
            return compareValues(slots[left], slots[right]);
        }

        @Override
        public void setTopValue(@Nullable Object value) {
            top = value;
        }

        @Override
        public @Nullable Object value(int slot) {
            return slots[slot];
        }

        @Override
        public void setBottom(int slot) {
            bottom = slots[slot];
        }

        @Override
        public int compareBottom(int doc) throws IOException {
            return compareValues(bottom, valueOf(doc));
        }

        @Override
        public int compareTop(int doc) throws IOException {
            return compareValues(top, valueOf(doc));
        }

        @Override
        public void copy(int slot, int doc) throws IOException {
            slots[slot] = valueOf(doc);
        }
    }
}
