package dev.larch.search.collect;

import dev.larch.search.hits.Total;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.search.Collector;
import org.apache.lucene.search.FieldComparator;
import org.apache.lucene.search.LeafCollector;
import org.apache.lucene.search.LeafFieldComparator;
import org.apache.lucene.search.Pruning;
import org.apache.lucene.search.Scorable;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the best document of each of the best groups, in one pass and with memory for only those groups. A group
 * that was dropped can return only with a document better than the one it was dropped with, so nothing is missed.
 */
public final class CollapsingCollector implements Collector {
    private final Sort sort;
    private final int size;
    private final GroupKeys keys;
    private final FieldComparator<?>[] comparators;
    private final int[] directions;
    private final Map<@Nullable Object, Group> groups = new HashMap<>();
    private final NavigableSet<Group> ordered = new TreeSet<>(this::compare);
    private int spareSlot;
    private long total;

    /** Reads the value that documents are grouped by. */
    public interface GroupKeys {
        OfLeaf forLeaf(LeafReader reader) throws IOException;

        /** The keys of one segment, asked for in rising order. */
        interface OfLeaf {
            @Nullable
            Object keyOf(int doc) throws IOException;
        }
    }

    private record Group(@Nullable Object key, int doc, int slot) {}

    public CollapsingCollector(Sort sort, int size, GroupKeys keys) {
        this.sort = sort;
        this.size = size;
        this.keys = keys;
        SortField[] fields = sort.getSort();
        comparators = new FieldComparator<?>[fields.length];
        directions = new int[fields.length];
        for (int index = 0; index < fields.length; index++) {
            comparators[index] = fields[index].getComparator(size + 1, Pruning.NONE);
            directions[index] = fields[index].getReverse() ? -1 : 1;
        }
    }

    /** The number of matching documents, not of groups. */
    public Total total() {
        return new Total(total, true);
    }

    /** The groups' best documents, best first, each with its sort keys and no score. */
    public List<Rank> ranks() {
        List<Rank> ranks = new ArrayList<>();
        for (Group group : ordered) {
            List<@Nullable Object> values = new ArrayList<>();
            for (FieldComparator<?> comparator : comparators) {
                values.add(detached(comparator.value(group.slot)));
            }
            ranks.add(new Rank(group.doc, Float.NaN, values, group.key));
        }
        return ranks;
    }

    private static @Nullable Object detached(@Nullable Object value) {
        return value instanceof BytesRef bytes ? BytesRef.deepCopyOf(bytes) : value;
    }

    @Override
    public ScoreMode scoreMode() {
        return sort.needsScores() ? ScoreMode.COMPLETE : ScoreMode.COMPLETE_NO_SCORES;
    }

    private int compare(Group left, Group right) {
        for (int index = 0; index < comparators.length; index++) {
            int comparison = comparators[index].compare(left.slot, right.slot);
            if (comparison != 0) {
                return directions[index] * Integer.signum(comparison);
            }
        }
        return Integer.compare(left.doc, right.doc);
    }

    @Override
    public LeafCollector getLeafCollector(LeafReaderContext leaf) throws IOException {
        GroupKeys.OfLeaf leafKeys = keys.forLeaf(leaf.reader());
        List<LeafFieldComparator> readers = new ArrayList<>();
        for (FieldComparator<?> comparator : comparators) {
            readers.add(comparator.getLeafComparator(leaf));
        }
        return new LeafCollector() {
            @Override
            public void setScorer(Scorable scorer) throws IOException {
                for (LeafFieldComparator reader : readers) {
                    reader.setScorer(scorer);
                }
            }

            @Override
            public void collect(int doc) throws IOException {
                total++;
                for (LeafFieldComparator reader : readers) {
                    reader.copy(spareSlot, doc);
                }
                int globalDoc = leaf.docBase + doc;
                if (ordered.size() < size || compare(new Group(null, globalDoc, spareSlot), ordered.last()) < 0) {
                    offer(new Group(leafKeys.keyOf(doc), globalDoc, spareSlot));
                }
            }
        };
    }

    private void offer(Group candidate) {
        Group rival = groups.get(candidate.key);
        if (rival == null && ordered.size() == size) {
            rival = ordered.last();
        }
        if (rival != null) {
            if (compare(candidate, rival) >= 0) {
                return;
            }
            ordered.remove(rival);
            groups.remove(rival.key);
        }
        ordered.add(candidate);
        groups.put(candidate.key, candidate);
        spareSlot = rival == null ? ordered.size() : rival.slot;
    }
}
