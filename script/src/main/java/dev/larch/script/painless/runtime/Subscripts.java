package dev.larch.script.painless.runtime;

import java.lang.reflect.Array;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads and writes the elements of maps, lists and arrays. A negative index counts from the end. */
public final class Subscripts {
    private Subscripts() {}

    public static @Nullable Object get(@Nullable Object target, @Nullable Object key, ScriptBudget budget) {
        if (target instanceof Map<?, ?> map) {
            budget.weigh(key);
            return map.get(key);
        }
        if (target instanceof List<?> list) {
            int index = Casts.toInt(key);
            return list.get(index < 0 ? index + list.size() : index);
        }
        Object array = array(target);
        return Array.get(array, arrayIndex(array, key));
    }

    @SuppressWarnings("unchecked") // Scripts have no generics: their collections hold anything.
    public static void set(@Nullable Object target, @Nullable Object key, @Nullable Object value, ScriptBudget budget) {
        if (target instanceof Map<?, ?> map) {
            budget.weigh(key);
            if (((Map<@Nullable Object, @Nullable Object>) map).put(key, value) == null) {
                budget.allocate(ScriptBudget.ELEMENT_BYTES);
            }
        } else if (target instanceof List<?> list) {
            int index = Casts.toInt(key);
            ((List<@Nullable Object>) list).set(index < 0 ? index + list.size() : index, value);
        } else {
            Object array = array(target);
            Array.set(
                    array,
                    arrayIndex(array, key),
                    Casts.implicit(value, array.getClass().componentType()));
        }
    }

    /** The elements that a for-each loop visits. */
    public static Iterator<?> iterate(@Nullable Object values) {
        if (values instanceof Iterable<?> iterable) {
            return iterable.iterator();
        }
        if (values == null) {
            throw new NullPointerException("Cannot iterate over null");
        }
        if (!values.getClass().isArray()) {
            throw new IllegalArgumentException("Cannot iterate over [" + Casts.nameOf(values.getClass()) + "]");
        }
        return IntStream.range(0, Array.getLength(values))
                .mapToObj(index -> Array.get(values, index))
                .iterator();
    }

    public static Object newArray(Class<?> elementType, int[] lengths, ScriptBudget budget) {
        double elements = 1;
        double bytes = 0;
        for (int length : lengths) {
            bytes += elements * (ScriptBudget.ELEMENT_BYTES + (double) Math.max(0, length) * Long.BYTES);
            elements *= Math.max(0, length);
        }
        budget.allocate((long) bytes);
        return Array.newInstance(elementType, lengths);
    }

    private static Object array(@Nullable Object target) {
        if (target == null) {
            throw new NullPointerException("cannot access an element of null");
        }
        if (!target.getClass().isArray()) {
            throw new IllegalArgumentException("Attempting to address a non-array-like type ["
                    + Casts.nameOf(target.getClass()) + "] as an array.");
        }
        return target;
    }

    private static int arrayIndex(Object array, @Nullable Object key) {
        int given = Casts.toInt(key);
        int length = Array.getLength(array);
        int index = given < 0 ? given + length : given;
        if (index < 0 || index >= length) {
            throw new ArrayIndexOutOfBoundsException("Index " + index + " out of bounds for length " + length);
        }
        return index;
    }
}
