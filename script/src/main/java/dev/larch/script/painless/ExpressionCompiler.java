package dev.larch.script.painless;

import dev.larch.script.ScriptDate;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.NumberKind;
import dev.larch.script.painless.runtime.ScriptBudget;
import dev.larch.script.painless.runtime.Subscripts;
import dev.larch.script.painless.syntax.CompileFailure;
import dev.larch.script.painless.syntax.Expression;
import dev.larch.script.painless.syntax.Expression.ArrayLiteral;
import dev.larch.script.painless.syntax.Expression.Assignment;
import dev.larch.script.painless.syntax.Expression.Binary;
import dev.larch.script.painless.syntax.Expression.Conditional;
import dev.larch.script.painless.syntax.Expression.Elvis;
import dev.larch.script.painless.syntax.Expression.FunctionCall;
import dev.larch.script.painless.syntax.Expression.Lambda;
import dev.larch.script.painless.syntax.Expression.ListLiteral;
import dev.larch.script.painless.syntax.Expression.Literal;
import dev.larch.script.painless.syntax.Expression.MapLiteral;
import dev.larch.script.painless.syntax.Expression.MethodCall;
import dev.larch.script.painless.syntax.Expression.MethodReference;
import dev.larch.script.painless.syntax.Expression.Name;
import dev.larch.script.painless.syntax.Expression.NewArray;
import dev.larch.script.painless.syntax.Expression.NewObject;
import dev.larch.script.painless.syntax.Expression.PropertyAccess;
import dev.larch.script.painless.syntax.Expression.Subscript;
import dev.larch.script.painless.syntax.Expression.TypeCast;
import dev.larch.script.painless.syntax.Expression.TypeTest;
import dev.larch.script.painless.syntax.Expression.Unary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns expressions into closures. Operators, calls and assignments each have a compiler of their own. */
final class ExpressionCompiler {
    private static final int MAX_DIMENSIONS = 255;

    final Scope scope;

    ExpressionCompiler(Scope scope) {
        this.scope = scope;
    }

    Typed compile(Expression expression) {
        return switch (expression) {
            case Literal literal -> literal(literal);
            case Name name -> variable(name);
            case ListLiteral list -> list(list);
            case MapLiteral map -> map(map);
            case Unary unary -> OperatorCompiler.unary(unary, compile(unary.operand()));
            case Binary binary -> OperatorCompiler.binary(binary, compile(binary.left()), compile(binary.right()));
            case Conditional conditional -> conditional(conditional);
            case Elvis elvis -> elvis(elvis);
            case TypeCast cast ->
                compile(cast.operand()).castTo(Typed.resolve(cast.type(), cast.offset()), cast.offset());
            case TypeTest test -> typeTest(test);
            case Assignment assignment -> new AssignmentCompiler(this).compile(assignment);
            case PropertyAccess access -> new CallCompiler(this).property(access);
            case Subscript subscript -> subscript(subscript);
            case MethodCall call -> new CallCompiler(this).method(call);
            case FunctionCall call -> new CallCompiler(this).function(call);
            case NewObject creation -> new CallCompiler(this).constructor(creation);
            case NewArray array -> newArray(array);
            case ArrayLiteral array -> arrayLiteral(array);
            case Lambda lambda -> new LambdaCompiler(scope).lambda(lambda);
            case MethodReference reference -> new LambdaCompiler(scope).reference(reference);
        };
    }

    Code as(Class<?> type, Expression expression) {
        return compile(expression).assignedTo(type);
    }

    Code[] allAs(Class<?> type, List<Expression> expressions) {
        return expressions.stream().map(expression -> as(type, expression)).toArray(Code[]::new);
    }

    /** The type of the elements that a subscript reaches. */
    static Class<?> elementType(Typed target, int offset) {
        Class<?> type = target.type();
        if (type.isArray()) {
            return type.componentType();
        }
        if (!target.isDynamic() && !Map.class.isAssignableFrom(type) && !List.class.isAssignableFrom(type)) {
            throw new CompileFailure(offset, "Illegal array access on type [" + Casts.nameOf(type) + "].");
        }
        return Object.class;
    }

    private Typed literal(Literal literal) {
        if (literal.value() instanceof Pattern && !scope.unit.limits.regexEnabled()) {
            throw new CompileFailure(
                    literal.offset(), "Regexes are disabled. Set [script.painless.regex.enabled] to allow them.");
        }
        return Typed.constant(literal.offset(), literal.value());
    }

    private Typed variable(Name name) {
        Scope.Local local = scope.use(name.name(), name.offset());
        int slot = local.slot();
        return new Typed(name.offset(), local.type(), frame -> frame.slots[slot]);
    }

    private Typed list(ListLiteral list) {
        Code[] elements = allAs(Object.class, list.elements());
        return new Typed(list.offset(), ArrayList.class, frame -> {
            frame.budget.allocate((elements.length + 1L) * ScriptBudget.ELEMENT_BYTES);
            return new ArrayList<>(Arrays.asList(Code.evaluateAll(elements, frame)));
        });
    }

    private Typed map(MapLiteral map) {
        Code[] keys = allAs(Object.class, map.keys());
        Code[] values = allAs(Object.class, map.values());
        return new Typed(map.offset(), HashMap.class, frame -> {
            frame.budget.allocate(ScriptBudget.ELEMENT_BYTES);
            Map<Object, Object> result = new HashMap<>();
            for (int index = 0; index < keys.length; index++) {
                Subscripts.set(result, keys[index].evaluate(frame), values[index].evaluate(frame), frame.budget);
            }
            return result;
        });
    }

    private Typed conditional(Conditional conditional) {
        Code condition = as(boolean.class, conditional.condition());
        Typed first = compile(conditional.whenTrue());
        Typed second = compile(conditional.whenFalse());
        Class<?> type = commonType(first.type(), second.type());
        Code whenTrue = first.assignedTo(type);
        Code whenFalse = second.assignedTo(type);
        return new Typed(
                conditional.offset(),
                type,
                frame -> (Casts.toBoolean(condition.evaluate(frame)) ? whenTrue : whenFalse).evaluate(frame));
    }

    private static Class<?> commonType(Class<?> first, Class<?> second) {
        if (first == second) {
            return first;
        }
        NumberKind firstKind = NumberKind.ofType(first);
        NumberKind secondKind = NumberKind.ofType(second);
        return firstKind == null || secondKind == null
                ? Object.class
                : firstKind.promote(secondKind).primitive();
    }

    private Typed elvis(Elvis elvis) {
        Typed first = compile(elvis.value());
        if (first.type().isPrimitive()) {
            throw new CompileFailure(elvis.offset(), "Extraneous elvis operator. LHS is a primitive.");
        }
        Typed second = compile(elvis.fallback());
        Code preferred = first.code();
        Code fallback = second.assignedTo(Object.class);
        return new Typed(elvis.offset(), first.type() == second.type() ? first.type() : Object.class, frame -> {
            Object value = preferred.evaluate(frame);
            return value == null ? fallback.evaluate(frame) : value;
        });
    }

    private Typed typeTest(TypeTest test) {
        Class<?> type = Casts.boxed(Typed.resolve(test.type(), test.offset()));
        Code operand = as(Object.class, test.operand());
        return new Typed(test.offset(), boolean.class, frame -> {
            Object value = operand.evaluate(frame);
            return type.isInstance(value) || (value instanceof ScriptDate date && type.isInstance(date.time()));
        });
    }

    private Typed subscript(Subscript subscript) {
        int offset = subscript.offset();
        Typed target = compile(subscript.target());
        Code container = target.code();
        Code key = as(Object.class, subscript.key());
        return new Typed(offset, elementType(target, offset), frame -> {
            Object holder = container.evaluate(frame);
            Object index = key.evaluate(frame);
            frame.budget.at(offset);
            return Subscripts.get(holder, index, frame.budget);
        });
    }

    private Typed newArray(NewArray array) {
        int offset = array.offset();
        Code[] lengths = allAs(int.class, array.lengths());
        if (lengths.length > MAX_DIMENSIONS) {
            throw new CompileFailure(offset, "an array has at most " + MAX_DIMENSIONS + " dimensions");
        }
        Class<?> type = Typed.resolve(array.elementType() + "[]".repeat(lengths.length), offset);
        Class<?> elementType = Typed.resolve(array.elementType(), offset);
        return new Typed(offset, type, frame -> {
            int[] sizes = Arrays.stream(Code.evaluateAll(lengths, frame))
                    .mapToInt(Casts::toInt)
                    .toArray();
            frame.budget.at(offset);
            return Subscripts.newArray(elementType, sizes, frame.budget);
        });
    }

    private Typed arrayLiteral(ArrayLiteral array) {
        Class<?> type = Typed.resolve(array.elementType() + "[]", array.offset());
        Code[] elements = allAs(type.componentType(), array.elements());
        return new Typed(array.offset(), type, frame -> {
            Object result = Subscripts.newArray(type.componentType(), new int[] {elements.length}, frame.budget);
            for (int index = 0; index < elements.length; index++) {
                Subscripts.set(result, index, elements[index].evaluate(frame), frame.budget);
            }
            return result;
        });
    }
}
