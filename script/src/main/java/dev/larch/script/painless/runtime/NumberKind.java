package dev.larch.script.painless.runtime;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Java's numeric types, in the order in which they widen. */
public enum NumberKind {
    BYTE(byte.class),
    SHORT(short.class),
    CHAR(char.class),
    INT(int.class),
    LONG(long.class),
    FLOAT(float.class),
    DOUBLE(double.class);

    private static final Map<Class<?>, NumberKind> BY_TYPE;

    static {
        Map<Class<?>, NumberKind> byType = new IdentityHashMap<>();
        for (NumberKind kind : values()) {
            byType.put(kind.primitive, kind);
            byType.put(Casts.boxed(kind.primitive), kind);
        }
        BY_TYPE = Collections.unmodifiableMap(byType);
    }

    private final Class<?> primitive;

    NumberKind(Class<?> primitive) {
        this.primitive = primitive;
    }

    /** The kind of a primitive type or its box; null for any other type. */
    public static @Nullable NumberKind ofType(Class<?> type) {
        if (type == double.class) {
            return DOUBLE;
        }
        return type == int.class ? INT : BY_TYPE.get(type);
    }

    public static @Nullable NumberKind of(@Nullable Object value) {
        if (value instanceof Integer) {
            return INT;
        }
        if (value instanceof Double) {
            return DOUBLE;
        }
        if (value instanceof Long) {
            return LONG;
        }
        return value == null || value instanceof String ? null : ofType(value.getClass());
    }

    /** A value of any of these kinds as a number. */
    public static Number number(Object value) {
        return value instanceof Character character ? Integer.valueOf(character) : (Number) value;
    }

    /** The commonest boxes are tested for first: a call on {@code Number} that sees many classes is slow. */
    static double toDouble(Object value) {
        if (value instanceof Double fraction) {
            return fraction;
        }
        return value instanceof Float fraction ? fraction : (double) toLong(value);
    }

    static long toLong(Object value) {
        if (value instanceof Long whole) {
            return whole;
        }
        return value instanceof Integer whole ? whole : number(value).longValue();
    }

    public Class<?> primitive() {
        return primitive;
    }

    /** The kind in which an operator works on the two. */
    public NumberKind promote(NumberKind other) {
        NumberKind wider = ordinal() > other.ordinal() ? this : other;
        return wider.ordinal() > INT.ordinal() ? wider : INT;
    }

    public boolean widensTo(NumberKind target) {
        return this == target || (target != CHAR && compareTo(target) < 0);
    }

    public boolean isWhole() {
        return compareTo(LONG) <= 0;
    }

    /** Converts as a Java cast would. */
    public Object convert(Object value) {
        Number number = number(value);
        return switch (this) {
            case BYTE -> number.byteValue();
            case SHORT -> number.shortValue();
            case CHAR -> (char) number.intValue();
            case INT -> number.intValue();
            case LONG -> number.longValue();
            case FLOAT -> number.floatValue();
            case DOUBLE -> toDouble(value);
        };
    }
}
