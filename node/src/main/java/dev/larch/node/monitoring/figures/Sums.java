package dev.larch.node.monitoring.figures;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BinaryOperator;

/** Adds up figures that are broken down by name. */
final class Sums {
    private Sums() {}

    /** Keys stay in the order in which they first appear. */
    static <V> Map<String, V> byKey(Map<String, V> left, Map<String, V> right, BinaryOperator<V> plus) {
        if (right.isEmpty()) {
            return left;
        }
        Map<String, V> sum = new LinkedHashMap<>(left);
        right.forEach((key, value) -> sum.merge(key, value, plus));
        return sum;
    }
}
