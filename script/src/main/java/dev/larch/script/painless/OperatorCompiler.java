package dev.larch.script.painless;

import dev.larch.script.painless.runtime.Arithmetic;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.Comparisons;
import dev.larch.script.painless.runtime.NumberKind;
import dev.larch.script.painless.runtime.ScriptBudget;
import dev.larch.script.painless.syntax.CompileFailure;
import dev.larch.script.painless.syntax.Expression.Binary;
import dev.larch.script.painless.syntax.Expression.Unary;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the types of unary and binary operators, and compiles them. */
final class OperatorCompiler {
    private OperatorCompiler() {}

    static Typed unary(Unary unary, Typed operand) {
        int offset = unary.offset();
        String symbol = unary.operator();
        if (symbol.equals("!")) {
            Code condition = operand.assignedTo(boolean.class);
            return new Typed(offset, boolean.class, frame -> !Casts.toBoolean(condition.evaluate(frame)));
        }
        Class<?> type = resultType(symbol.equals("~") ? "^" : "-", operand.type(), int.class, offset);
        Code code = operand.code();
        return new Typed(offset, type, frame -> {
            Object value = code.evaluate(frame);
            frame.budget.at(offset);
            return Arithmetic.unary(symbol, value, frame.budget);
        });
    }

    static Typed binary(Binary binary, Typed left, Typed right) {
        int offset = binary.offset();
        String symbol = binary.operator();
        if (symbol.equals("&&") || symbol.equals("||")) {
            return logical(symbol.equals("||"), left, right);
        }
        boolean isRegex = symbol.endsWith("~");
        Code first = left.assignedTo(isRegex ? CharSequence.class : Object.class);
        Code second = right.assignedTo(isRegex ? Pattern.class : Object.class);
        Operation test = test(symbol, left, right);
        Class<?> type = test == null ? resultType(symbol, left.type(), right.type(), offset) : boolean.class;
        Operation operation = test == null ? arithmetic(symbol, type) : test;
        return new Typed(offset, type, frame -> {
            Object leftValue = first.evaluate(frame);
            Object rightValue = second.evaluate(frame);
            frame.budget.at(offset);
            return operation.apply(leftValue, rightValue, frame.budget);
        });
    }

    /** The operation of an arithmetic symbol whose result has the given static type. */
    static Operation arithmetic(String symbol, Class<?> resultType) {
        return resultType == String.class ? Arithmetic::concatenate : Arithmetic.of(symbol)::apply;
    }

    static Class<?> resultType(String symbol, Class<?> left, Class<?> right, int offset) {
        Arithmetic operator = Arithmetic.of(symbol);
        if (operator == Arithmetic.ADD && (left == String.class || right == String.class)) {
            return String.class;
        }
        if (isOpen(left) || isOpen(right)) {
            return Object.class;
        }
        if (operator.isLogical() && Casts.boxed(left) == Boolean.class && Casts.boxed(right) == Boolean.class) {
            return boolean.class;
        }
        NumberKind kind = operator.resultKind(NumberKind.ofType(left), NumberKind.ofType(right));
        if (kind == null) {
            throw inapplicable(symbol, left, right, offset);
        }
        return kind.primitive();
    }

    private static Typed logical(boolean isOr, Typed left, Typed right) {
        Code first = left.assignedTo(boolean.class);
        Code second = right.assignedTo(boolean.class);
        return new Typed(
                left.offset(),
                boolean.class,
                frame -> Casts.toBoolean(first.evaluate(frame)) == isOr
                        ? isOr
                        : Casts.toBoolean(second.evaluate(frame)));
    }

    private static @Nullable Operation test(String symbol, Typed left, Typed right) {
        return switch (symbol) {
            case "==" -> Comparisons::areEqual;
            case "!=" -> (first, second, budget) -> !Comparisons.areEqual(first, second, budget);
            case "===" -> (first, second, _) -> Comparisons.areSame(first, second);
            case "!==" -> (first, second, _) -> !Comparisons.areSame(first, second);
            case "=~" ->
                (text, pattern, budget) -> matcher(text, pattern, budget).find();
            case "==~" ->
                (text, pattern, budget) -> matcher(text, pattern, budget).matches();
            case "<", "<=", ">", ">=" -> ordering(symbol, left, right);
            default -> null;
        };
    }

    private static Operation ordering(String symbol, Typed left, Typed right) {
        if (!mayBeNumber(left.type()) || !mayBeNumber(right.type())) {
            throw inapplicable(symbol, left.type(), right.type(), left.offset());
        }
        int wanted = symbol.startsWith("<") ? -1 : 1;
        boolean orEqual = symbol.endsWith("=");
        return (first, second, _) -> {
            int order = Comparisons.order(symbol, first, second);
            return order == wanted || (orEqual && order == 0);
        };
    }

    private static Matcher matcher(@Nullable Object text, @Nullable Object regex, ScriptBudget budget) {
        if (!(text instanceof CharSequence input && regex instanceof Pattern pattern)) {
            throw new NullPointerException("Cannot match a regex against null.");
        }
        return pattern.matcher(budget.meter(pattern, input));
    }

    /** Whether only the value can tell which kind of number this is. */
    private static boolean isOpen(Class<?> type) {
        return type == Object.class || type == Number.class;
    }

    private static boolean mayBeNumber(Class<?> type) {
        return isOpen(type) || NumberKind.ofType(type) != null;
    }

    private static CompileFailure inapplicable(String symbol, Class<?> left, Class<?> right, int offset) {
        return new CompileFailure(
                offset,
                new ClassCastException("Cannot apply [" + symbol + "] operation to types [" + Casts.nameOf(left)
                        + "] and [" + Casts.nameOf(right) + "]."));
    }

    /** What an operator does with the values of its operands. */
    @FunctionalInterface
    interface Operation {
        Object apply(@Nullable Object left, @Nullable Object right, ScriptBudget budget);
    }
}
