package dev.larch.script.painless.runtime;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The binary operators on numbers, by Java's rules, chosen by the types that the operands have at run time. */
public enum Arithmetic {
    ADD("+"),
    SUBTRACT("-"),
    MULTIPLY("*"),
    DIVIDE("/"),
    REMAINDER("%"),
    AND("&"),
    OR("|"),
    XOR("^"),
    SHIFT_LEFT("<<"),
    SHIFT_RIGHT(">>"),
    SHIFT_UNSIGNED(">>>");

    private final String symbol;
    private final boolean worksOnFractions;

    Arithmetic(String symbol) {
        this.symbol = symbol;
        this.worksOnFractions = "+-*/%".contains(symbol);
    }

    public static Arithmetic of(String symbol) {
        return Arrays.stream(values())
                .filter(operator -> operator.symbol.equals(symbol))
                .findFirst()
                .orElseThrow();
    }

    /** Whether it also works on two booleans. */
    public boolean isLogical() {
        return this == AND || this == OR || this == XOR;
    }

    /** The kind of the result, or null if the operator does not apply to these kinds. */
    public @Nullable NumberKind resultKind(@Nullable NumberKind left, @Nullable NumberKind right) {
        if (left == null || right == null) {
            return null;
        }
        NumberKind promoted = left.promote(right);
        if (worksOnFractions) {
            return promoted;
        }
        if (!promoted.isWhole()) {
            return null;
        }
        return isLogical() ? promoted : left.promote(left);
    }

    /** Applies the operator; {@code +} also joins strings. */
    public Object apply(@Nullable Object left, @Nullable Object right, ScriptBudget budget) {
        if (left instanceof Integer first && right instanceof Integer second) {
            return onInts(first, second);
        }
        if (worksOnFractions && left instanceof Double first && right instanceof Double second) {
            return onDoubles(first, second);
        }
        NumberKind kind = resultKind(NumberKind.of(left), NumberKind.of(right));
        if (kind == null || left == null || right == null) {
            return applyToOthers(left, right, budget);
        }
        return switch (kind) {
            case DOUBLE -> onDoubles(NumberKind.toDouble(left), NumberKind.toDouble(right));
            case FLOAT ->
                (float) onDoubles(
                        NumberKind.number(left).floatValue(),
                        NumberKind.number(right).floatValue());
            case LONG -> onLongs(NumberKind.toLong(left), NumberKind.toLong(right));
            default -> onInts((int) NumberKind.toLong(left), (int) NumberKind.toLong(right));
        };
    }

    public static String concatenate(@Nullable Object left, @Nullable Object right, ScriptBudget budget) {
        String first = budget.text(left);
        String second = budget.text(right);
        budget.allocate((long) first.length() + second.length());
        return first.concat(second);
    }

    private Object applyToOthers(@Nullable Object left, @Nullable Object right, ScriptBudget budget) {
        if (this == ADD && (left instanceof String || right instanceof String)) {
            return concatenate(left, right, budget);
        }
        if (isLogical() && left instanceof Boolean first && right instanceof Boolean second) {
            return onLongs(first ? 1 : 0, second ? 1 : 0) != 0;
        }
        throw inapplicable(symbol, left, right);
    }

    static RuntimeException inapplicable(String symbol, @Nullable Object left, @Nullable Object right) {
        if (left == null || right == null) {
            return new NullPointerException("Cannot apply [" + symbol + "] operation to null.");
        }
        return new ClassCastException("Cannot apply [" + symbol + "] operation to types ["
                + Casts.nameOf(left.getClass()) + "] and [" + Casts.nameOf(right.getClass()) + "].");
    }

    private double onDoubles(double left, double right) {
        return switch (this) {
            case ADD -> left + right;
            case SUBTRACT -> left - right;
            case MULTIPLY -> left * right;
            case DIVIDE -> left / right;
            default -> left % right;
        };
    }

    private int onInts(int left, int right) {
        return switch (this) {
            case SHIFT_LEFT -> left << right;
            case SHIFT_RIGHT -> left >> right;
            case SHIFT_UNSIGNED -> left >>> right;
            default -> (int) onLongs(left, right);
        };
    }

    private long onLongs(long left, long right) {
        return switch (this) {
            case ADD -> left + right;
            case SUBTRACT -> left - right;
            case MULTIPLY -> left * right;
            case DIVIDE -> left / right;
            case REMAINDER -> left % right;
            case AND -> left & right;
            case OR -> left | right;
            case XOR -> left ^ right;
            case SHIFT_LEFT -> left << right;
            case SHIFT_RIGHT -> left >> right;
            case SHIFT_UNSIGNED -> left >>> right;
        };
    }

    /** Applies the unary {@code +}, {@code -} or {@code ~}. */
    public static Object unary(String symbol, @Nullable Object operand, ScriptBudget budget) {
        if (NumberKind.of(operand) == null) {
            throw inapplicable(symbol, operand, operand);
        }
        return switch (symbol) {
            case "-" -> MULTIPLY.apply(operand, -1, budget);
            case "~" -> XOR.apply(operand, -1, budget);
            default -> MULTIPLY.apply(operand, 1, budget);
        };
    }
}
