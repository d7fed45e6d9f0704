package dev.larch.script.painless.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The syntax of expressions. Types are kept as written, such as {@code Map.Entry[]}. */
public sealed interface Expression {
    /** Where an error about this expression points. */
    int offset();

    record Literal(int offset, @Nullable Object value) implements Expression {}

    record Name(int offset, String name) implements Expression {}

    record ListLiteral(int offset, List<Expression> elements) implements Expression {}

    record MapLiteral(int offset, List<Expression> keys, List<Expression> values) implements Expression {}

    record Unary(int offset, String operator, Expression operand) implements Expression {}

    record Binary(int offset, String operator, Expression left, Expression right) implements Expression {}

    record Conditional(int offset, Expression condition, Expression whenTrue, Expression whenFalse)
            implements Expression {}

    record Elvis(int offset, Expression value, Expression fallback) implements Expression {}

    record TypeCast(int offset, String type, Expression operand) implements Expression {}

    record TypeTest(int offset, String type, Expression operand) implements Expression {}

    /**
     * A plain or compound assignment, an increment or a decrement.
     *
     * @param operator the {@code +} of {@code +=} or {@code ++}; null for a plain assignment
     * @param yieldsOld whether the result is the value from before, as for {@code x++}
     */
    record Assignment(
            int offset, Expression target, @Nullable String operator, Expression value, boolean yieldsOld)
            implements Expression {}

    record PropertyAccess(int offset, Expression target, String name, boolean nullSafe) implements Expression {}

    record Subscript(int offset, Expression target, Expression key) implements Expression {}

    record MethodCall(int offset, Expression target, String name, List<Expression> arguments, boolean nullSafe)
            implements Expression {}

    record FunctionCall(int offset, String name, List<Expression> arguments) implements Expression {}

    record NewObject(int offset, String type, List<Expression> arguments) implements Expression {}

    record NewArray(int offset, String elementType, List<Expression> lengths) implements Expression {}

    record ArrayLiteral(int offset, String elementType, List<Expression> elements) implements Expression {}

    record Lambda(int offset, List<Statement.Parameter> parameters, Statement.Block body) implements Expression {}

    /** {@code owner::name}, where the owner is a type, a variable or {@code this}. */
    record MethodReference(int offset, String owner, String name) implements Expression {}
}
