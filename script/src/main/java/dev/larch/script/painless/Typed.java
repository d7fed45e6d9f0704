package dev.larch.script.painless;

import dev.larch.script.painless.library.AllowList;
import dev.larch.script.painless.runtime.Casts;
import dev.larch.script.painless.runtime.NumberKind;
import dev.larch.script.painless.syntax.CompileFailure;
import org.jspecify.annotations.Nullable;

/** A compiled expression with its static type, where {@code Object} stands for {@code def}. */
record Typed(int offset, Class<?> type, Code code) {
    static Typed constant(int offset, @Nullable Object value) {
        Class<?> type = value == null
                ? Object.class
                : java.lang.invoke.MethodType.methodType(value.getClass())
                        .unwrap()
                        .returnType();
        return new Typed(offset, type, new Constant(value));
    }

    static Class<?> resolve(String typeName, int offset) {
        Class<?> type = AllowList.find(typeName);
        if (type == null) {
            throw new CompileFailure(offset, "cannot resolve type [" + typeName + "]");
        }
        return type;
    }

    boolean isDynamic() {
        return type == Object.class;
    }

    /** The code of this value for a place of the given type. */
    Code assignedTo(Class<?> target) {
        if (type == target || (target == Object.class && type != void.class)) {
            return code;
        }
        if (code instanceof Constant(Integer whole) && fitsNarrow(whole, target)) {
            return new Constant(Casts.explicit(whole, target));
        }
        if (type == void.class || !(isDynamic() || Casts.isAssignable(type, target))) {
            throw cannotCast(target);
        }
        return frame -> {
            Object value = code.evaluate(frame);
            frame.budget.at(offset);
            return Casts.implicit(value, target);
        };
    }

    Typed castTo(Class<?> target, int castOffset) {
        boolean numbers = NumberKind.ofType(type) != null && NumberKind.ofType(target) != null;
        boolean letter =
                (type == String.class && target == char.class) || (type == char.class && target == String.class);
        boolean related = Casts.isAssignable(type, target) || Casts.isAssignable(target, type) || type.isInterface();
        if (type == void.class || !(numbers || letter || related)) {
            throw cannotCast(target);
        }
        return new Typed(castOffset, target, frame -> {
            Object value = code.evaluate(frame);
            frame.budget.at(castOffset);
            return Casts.explicit(value, target);
        });
    }

    private static boolean fitsNarrow(Integer whole, Class<?> target) {
        NumberKind kind = NumberKind.ofType(target);
        return kind != null && NumberKind.number(kind.convert(whole)).doubleValue() == whole;
    }

    private CompileFailure cannotCast(Class<?> target) {
        return new CompileFailure(
                offset,
                new ClassCastException(
                        "Cannot cast from [" + Casts.nameOf(type) + "] to [" + Casts.nameOf(target) + "]."));
    }

    /** Code whose value the compiler knows. */
    record Constant(@Nullable Object value) implements Code {
        @Override
        public @Nullable Object evaluate(Frame frame) {
            return value;
        }
    }
}
