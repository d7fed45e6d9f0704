package dev.larch.search.sort;

import dev.larch.common.error.LarchException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/**
 * A matching document and what places it among those of other shards.
 *
 * @param doc its number in the searcher that found it
 * @param score NaN where none was computed
 * @param keys a number, a {@code BytesRef} or null for each sort key; empty when sorted by relevance
 * @param group the value that it is collapsed by
 */
public record Rank(
        int doc,
        float score,
        List<@Nullable Object> keys,
        @Nullable Object group) {
    /** The positions of a list's ranks, ordered by document, since Lucene reads forwards. */
    public static int[] positionsByDocument(List<Rank> ranks) {
        long[] pairs = new long[ranks.size()];
        for (int position = 0; position < pairs.length; position++) {
            pairs[position] = (long) ranks.get(position).doc << Integer.SIZE | position;
        }
        Arrays.sort(pairs);
        int[] positions = new int[pairs.length];
        Arrays.setAll(positions, index -> (int) pairs[index]);
        return positions;
    }

    public Rank withScore(float newScore) {
        return new Rank(doc, newScore, keys, group);
    }

    /** The order of a sort. Ranks that tie stay as they are in a stable sort: by shard, then by document. */
    public static Comparator<Rank> order(List<SortSpec> sort) {
        if (sort.isEmpty()) {
            return (left, right) -> Float.compare(right.score, left.score);
        }
        return (left, right) -> {
            for (int index = 0; index < sort.size(); index++) {
                int comparison = compare(sort.get(index), left.keys.get(index), right.keys.get(index));
                if (comparison != 0) {
                    return comparison;
                }
            }
            return 0;
        };
    }

    private static int compare(SortSpec key, @Nullable Object left, @Nullable Object right) {
        if (left == null || right == null) {
            int missingLast = Boolean.compare(left == null, right == null);
            return key.missingFirst() ? -missingLast : missingLast;
        }
        return key.descending() ? compareValues(right, left) : compareValues(left, right);
    }

    static int compareValues(Object left, Object right) {
        if (left instanceof Long first && right instanceof Long second) {
            return Long.compare(first, second);
        }
        if (left instanceof Number first && right instanceof Number second) {
            return Double.compare(first.doubleValue(), second.doubleValue());
        }
        if (left instanceof BytesRef first && right instanceof BytesRef second) {
            return first.compareTo(second);
        }
        throw LarchException.illegalArgument(
                "Can't sort on a field that holds numbers in some indices and strings in others");
    }
}
