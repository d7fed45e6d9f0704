package dev.larch.script.painless.runtime;

import dev.larch.script.ScriptDate;
import java.time.ZonedDateTime;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Converts values between types at run time. Every value is boxed, and one whose static type is primitive is always
 * in exactly that type's box. {@code def} is {@code Object}.
 */
public final class Casts {
    private Casts() {}

    /** Converts as an assignment does: numbers only widen. */
    public static @Nullable Object implicit(@Nullable Object value, Class<?> type) {
        return convert(value, type, false);
    }

    /** Converts as a cast does. */
    public static @Nullable Object explicit(@Nullable Object value, Class<?> type) {
        return convert(value, type, true);
    }

    public static boolean toBoolean(@Nullable Object value) {
        if (value instanceof Boolean verdict) {
            return verdict;
        }
        throw failure(value, boolean.class, false);
    }

    public static int toInt(@Nullable Object value) {
        return value instanceof Integer whole ? whole : (Integer) Objects.requireNonNull(implicit(value, int.class));
    }

    /** Whether {@link #implicit} would succeed. */
    public static boolean fits(@Nullable Object value, Class<?> type) {
        return switch (value) {
            case null -> !type.isPrimitive();
            case ScriptFunction function when type != Object.class -> FunctionAdapters.fits(function, type);
            default -> isAssignable(value.getClass(), type);
        };
    }

    /** Whether every value of one type converts to the other without a cast. */
    public static boolean isAssignable(Class<?> from, Class<?> to) {
        NumberKind source = NumberKind.ofType(from);
        NumberKind target = NumberKind.ofType(to);
        if (source != null && target != null) {
            return source.widensTo(target);
        }
        return boxed(to).isAssignableFrom(boxed(from))
                || (from == ScriptDate.class && to.isAssignableFrom(ZonedDateTime.class));
    }

    private static @Nullable Object convert(@Nullable Object value, Class<?> type, boolean explicit) {
        if (type == Object.class || (value == null && !type.isPrimitive()) || type.isInstance(value)) {
            return value;
        }
        NumberKind source = NumberKind.of(value);
        NumberKind target = NumberKind.ofType(type);
        if (value != null && source != null && target != null && (explicit || source.widensTo(target))) {
            return source == target ? value : target.convert(value);
        }
        return switch (value) {
            case Boolean _ when type == boolean.class -> value;
            case ScriptFunction function -> FunctionAdapters.adapt(function, type);
            case ScriptDate date when type.isInstance(date.time()) -> date.time();
            case Character letter when explicit && type == String.class -> letter.toString();
            case String text when explicit && target == NumberKind.CHAR -> onlyCharacter(text);
            case null, default -> throw failure(value, type, explicit);
        };
    }

    private static char onlyCharacter(String text) {
        if (text.length() != 1) {
            throw new ClassCastException("cannot cast java.lang.String with length not equal to one to char");
        }
        return text.charAt(0);
    }

    private static RuntimeException failure(@Nullable Object value, Class<?> type, boolean explicit) {
        if (value == null) {
            return new NullPointerException("cannot cast null to [" + nameOf(type) + "]");
        }
        NumberKind kind = NumberKind.of(value);
        return new ClassCastException("cannot " + (explicit ? "explicitly" : "implicitly") + " cast def ["
                + nameOf(kind == null ? value.getClass() : kind.primitive()) + "] to " + nameOf(type));
    }

    /** The value of a variable that was given none. */
    public static @Nullable Object defaultValue(Class<?> type) {
        if (type == boolean.class) {
            return false;
        }
        return type.isPrimitive() && type != void.class ? explicit(0, type) : null;
    }

    public static Class<?> boxed(Class<?> type) {
        return type.isPrimitive()
                ? java.lang.invoke.MethodType.methodType(type).wrap().returnType()
                : type;
    }

    /** A type as errors name it. */
    public static String nameOf(Class<?> type) {
        return type == Object.class ? "def" : type.getTypeName().replace('$', '.');
    }
}
