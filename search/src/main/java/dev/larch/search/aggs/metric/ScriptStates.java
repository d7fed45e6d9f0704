package dev.larch.search.aggs.metric;

import java.lang.reflect.Array;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Estimates the heap that the values of scripts take. They may share parts, and may contain themselves. */
final class ScriptStates {
    private static final long OBJECT = 24;
    private static final long CONTAINER = 80;
    private static final long ENTRY = 40;

    /** Shorter texts are counted each time that they occur, which is cheaper than remembering them. */
    private static final int MIN_SHARED_LENGTH = 256;

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Deque<Object> unvisited = new ArrayDeque<>();
    private long bytes;

    private ScriptStates() {}

    static long bytesOf(@Nullable Object root) {
        ScriptStates walk = new ScriptStates();
        walk.note(root);
        while (!walk.unvisited.isEmpty()) {
            walk.visit(walk.unvisited.pop());
        }
        return walk.bytes;
    }

    /** The value itself, without the values that it refers to. */
    static long shallowBytesOf(@Nullable Object value) {
        return switch (value) {
            case null -> 0;
            case CharSequence text -> 2 * OBJECT + text.length();
            case Map<?, ?> map -> CONTAINER + ENTRY * map.size();
            case Set<?> set -> CONTAINER + ENTRY * set.size();
            case Collection<?> list -> CONTAINER + (long) Long.BYTES * list.size();
            case byte[] array -> OBJECT + array.length;
            default -> OBJECT + (value.getClass().isArray() ? (long) Long.BYTES * Array.getLength(value) : 0);
        };
    }

    private void note(@Nullable Object value) {
        if (value == null) {
            return;
        }
        boolean small = value instanceof Number
                || value instanceof Boolean
                || (value instanceof String text && text.length() < MIN_SHARED_LENGTH);
        if (small) {
            bytes += shallowBytesOf(value);
        } else if (seen.add(value)) {
            unvisited.push(value);
        }
    }

    private void visit(Object value) {
        bytes += shallowBytesOf(value);
        switch (value) {
            case Map<?, ?> map ->
                map.forEach((key, element) -> {
                    note(key);
                    note(element);
                });
            case Collection<?> elements -> elements.forEach(this::note);
            case Object[] elements -> {
                for (Object element : elements) {
                    note(element);
                }
            }
            default -> {}
        }
    }
}
