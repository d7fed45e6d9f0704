package dev.larch.script.painless.runtime;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Equality and order of script values. Numbers of different types compare by value, after Java's promotion. */
public final class Comparisons {
    /** What {@link #order} gives when either side is NaN. */
    public static final int UNORDERED = 2;

    private Comparisons() {}

    public static boolean areEqual(@Nullable Object left, @Nullable Object right, ScriptBudget budget) {
        if (left == null || right == null) {
            return left == right;
        }
        if (NumberKind.of(left) != null && NumberKind.of(right) != null) {
            return order("==", left, right) == 0;
        }
        budget.weigh(right);
        return left.equals(right);
    }

    /** Identity; numbers and booleans have none here, so they are the same when type and value are. */
    public static boolean areSame(@Nullable Object left, @Nullable Object right) {
        return left == right
                || ((left instanceof Boolean || NumberKind.of(left) != null) && Objects.equals(left, right));
    }

    /** Gives -1, 0, 1 or {@link #UNORDERED}. */
    public static int order(String symbol, @Nullable Object left, @Nullable Object right) {
        if (left instanceof Integer first && right instanceof Integer second) {
            return Integer.signum(Integer.compare(first, second));
        }
        NumberKind leftKind = NumberKind.of(left);
        NumberKind rightKind = NumberKind.of(right);
        if (left == null || right == null || leftKind == null || rightKind == null) {
            throw Arithmetic.inapplicable(symbol, left, right);
        }
        return switch (leftKind.promote(rightKind)) {
            case DOUBLE -> order(NumberKind.toDouble(left), NumberKind.toDouble(right));
            case FLOAT ->
                order(
                        NumberKind.number(left).floatValue(),
                        NumberKind.number(right).floatValue());
            default -> Long.signum(Long.compare(NumberKind.toLong(left), NumberKind.toLong(right)));
        };
    }

    private static int order(double left, double right) {
        if (left == right) {
            return 0;
        }
        if (left < right) {
            return -1;
        }
        return left > right ? 1 : UNORDERED;
    }
}
