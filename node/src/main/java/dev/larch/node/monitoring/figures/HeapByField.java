package dev.larch.node.monitoring.figures;

import java.util.Map;

/** The heap that all fields take for some purpose, and that of the fields that were asked for. */
public record HeapByField(long bytes, Map<String, Long> fields) {
    public static final HeapByField ZERO = new HeapByField(0, Map.of());

    public HeapByField plus(HeapByField other) {
        return new HeapByField(bytes + other.bytes, Sums.byKey(fields, other.fields, Long::sum));
    }
}
