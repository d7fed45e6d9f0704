package dev.larch.search.aggs;

import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.util.Collection;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Estimates the heap that a tree of records, collections and arrays takes. */
public final class HeapSize {
    private static final int OBJECT = 16;
    private static final int REFERENCE = 8;
    private static final ClassValue<RecordComponent[]> COMPONENTS = new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
            RecordComponent[] components = type.getRecordComponents();
            for (RecordComponent component : components) {
                component.getAccessor().setAccessible(true);
            }
            return components;
        }
    };

    private HeapSize() {}

    public static long of(@Nullable Object value) {
        return switch (value) {
            case null -> 0;
            case String text -> 2 * OBJECT + text.length();
            case BytesRef bytes -> 2 * OBJECT + bytes.bytes.length;
            case byte[] bytes -> OBJECT + bytes.length;
            case Collection<?> elements ->
                OBJECT
                        + elements.stream()
                                .mapToLong(element -> REFERENCE + of(element))
                                .sum();
            case Map<?, ?> map -> of(map.keySet()) + of(map.values()) + (long) OBJECT * map.size();
            case Record record -> ofRecord(record);
            default -> OBJECT + (value.getClass().isArray() ? (long) REFERENCE * Array.getLength(value) : 0);
        };
    }

    private static long ofRecord(Record record) {
        long bytes = OBJECT;
        try {
            for (RecordComponent component : COMPONENTS.get(record.getClass())) {
                bytes += REFERENCE
                        + (component.getType().isPrimitive()
                                ? 0
                                : of(component.getAccessor().invoke(record)));
            }
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
        return bytes;
    }
}
