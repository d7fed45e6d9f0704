package dev.larch.script.painless;

import dev.larch.script.painless.library.PropertySite;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.NumberKind;
import dev.larch.script.painless.runtime.Subscripts;
import dev.larch.script.painless.syntax.CompileFailure;
import dev.larch.script.painless.syntax.Expression;
import dev.larch.script.painless.syntax.Expression.Assignment;
import dev.larch.script.painless.syntax.Expression.Name;
import dev.larch.script.painless.syntax.Expression.PropertyAccess;
import dev.larch.script.painless.syntax.Expression.Subscript;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Compiles assignments. The parts of the target are evaluated once, before the value. */
final class AssignmentCompiler {
    private static final Code NOTHING = _ -> null;

    private final ExpressionCompiler expressions;

    AssignmentCompiler(ExpressionCompiler expressions) {
        this.expressions = expressions;
    }

    Typed compile(Assignment assignment) {
        Place place = place(assignment.target());
        Typed value = expressions.compile(assignment.value());
        String symbol = assignment.operator();
        Code code = symbol == null
                ? plain(place, value.assignedTo(place.type()))
                : compound(place, symbol, value, assignment);
        return new Typed(assignment.offset(), place.type(), code);
    }

    private static Code plain(Place place, Code value) {
        return frame -> {
            Object holder = place.holder().evaluate(frame);
            Object key = place.key().evaluate(frame);
            Object result = value.evaluate(frame);
            frame.budget.at(place.offset());
            place.writer().write(frame, holder, key, result);
            return result;
        };
    }

    private static Code compound(Place place, String symbol, Typed value, Assignment assignment) {
        Class<?> resultType = OperatorCompiler.resultType(symbol, place.type(), value.type(), assignment.offset());
        OperatorCompiler.Operation operation = OperatorCompiler.arithmetic(symbol, resultType);
        Code operand = value.assignedTo(Object.class);
        boolean yieldsOld = assignment.yieldsOld();
        return frame -> {
            Object holder = place.holder().evaluate(frame);
            Object key = place.key().evaluate(frame);
            frame.budget.at(place.offset());
            Object old = place.reader().read(frame, holder, key);
            Object change = operand.evaluate(frame);
            frame.budget.at(place.offset());
            Object result = narrow(operation.apply(old, change, frame.budget), old, place.type());
            place.writer().write(frame, holder, key, result);
            return yieldsOld ? old : result;
        };
    }

    /** As in Java the result is cast back to the target's type; for {@code def}, to the type of its old number. */
    private static @Nullable Object narrow(Object result, @Nullable Object old, Class<?> type) {
        if (type != Object.class) {
            return Casts.explicit(result, type);
        }
        NumberKind kind = NumberKind.of(old);
        return kind == null || result instanceof String || kind == NumberKind.of(result)
                ? result
                : kind.convert(result);
    }

    private Place place(Expression target) {
        return switch (target) {
            case Name name -> variable(name);
            case Subscript subscript -> element(subscript);
            case PropertyAccess access when !access.nullSafe() -> property(access);
            default ->
                throw new CompileFailure(
                        target.offset(), "invalid assignment: cannot assign a value to this expression");
        };
    }

    private Place variable(Name name) {
        Scope.Local local = expressions.scope.use(name.name(), name.offset());
        int slot = local.slot();
        if (slot < expressions.scope.captured) {
            throw new CompileFailure(name.offset(), "Variable [" + name.name() + "] is read-only.");
        }
        return new Place(
                name.offset(),
                local.type(),
                NOTHING,
                NOTHING,
                (frame, _, _) -> frame.slots[slot],
                (frame, _, _, value) -> frame.slots[slot] = value);
    }

    private Place element(Subscript subscript) {
        Typed holder = expressions.compile(subscript.target());
        return new Place(
                subscript.offset(),
                ExpressionCompiler.elementType(holder, subscript.offset()),
                holder.code(),
                expressions.as(Object.class, subscript.key()),
                (frame, target, key) -> Subscripts.get(target, key, frame.budget),
                (frame, target, key, value) -> Subscripts.set(target, key, value, frame.budget));
    }

    private Place property(PropertyAccess access) {
        Typed holder = expressions.compile(access.target());
        PropertySite site = new PropertySite(access.name());
        Class<?> type = CallCompiler.propertyType(site, holder, access);
        return new Place(
                access.offset(),
                Map.class.isAssignableFrom(holder.type()) ? Object.class : type,
                holder.code(),
                NOTHING,
                (frame, target, _) -> site.get(target, frame.budget),
                (frame, target, _, value) -> site.set(target, value, frame.budget));
    }

    /** A variable, an element or a property. */
    private record Place(int offset, Class<?> type, Code holder, Code key, PlaceReader reader, PlaceWriter writer) {}

    private interface PlaceReader {
        @Nullable
        Object read(Frame frame, @Nullable Object holder, @Nullable Object key);
    }

    private interface PlaceWriter {
        void write(Frame frame, @Nullable Object holder, @Nullable Object key, @Nullable Object value);
    }
}
