package dev.larch.search.aggs.result;

import dev.larch.common.error.LarchException;
import java.util.List;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** The order of bucket keys: numbers, bytes, strings, and lists of those in which null comes first. */
public final class BucketKeys {
    private BucketKeys() {}

    public static int compare(@Nullable Object left, @Nullable Object right) {
        if (left == null || right == null) {
            return Boolean.compare(left != null, right != null);
        }
        return switch (left) {
            case Long first when right instanceof Long second -> first.compareTo(second);
            case Number first
            when right instanceof Number second -> Double.compare(first.doubleValue(), second.doubleValue());
            case BytesRef first when right instanceof BytesRef second -> first.compareTo(second);
            case String first when right instanceof String second -> first.compareTo(second);
            case List<?> first when right instanceof List<?> second -> compareLists(first, second);
            default ->
                throw LarchException.illegalArgument("Merging/Reducing the aggregations failed because the field "
                        + "holds numbers in one index and strings in another");
        };
    }

    private static int compareLists(List<?> first, List<?> second) {
        int order = 0;
        for (int index = 0; order == 0 && index < first.size(); index++) {
            order = compare(first.get(index), second.get(index));
        }
        return order;
    }
}
