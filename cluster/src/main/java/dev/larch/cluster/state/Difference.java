package dev.larch.cluster.state;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the entries in which two parts of the cluster state differ. */
public final class Difference {
    private Difference() {}

    /** Is told of one entry; the value is null on the side that lacks it. */
    @FunctionalInterface
    public interface Observer<T> {
        void changed(String key, @Nullable T before, @Nullable T after);
    }

    /** Tells of the entries that were removed, then of those added or changed. */
    @SuppressWarnings("ReferenceEquality")
    public static <T> void between(Map<String, T> before, Map<String, T> after, Observer<T> observer) {
        if (before == after) {
            return;
        }
        before.forEach((key, value) -> {
            if (!after.containsKey(key)) {
                observer.changed(key, value, null);
            }
        });
        after.forEach((key, value) -> {
            if (!Objects.equals(before.get(key), value)) {
                observer.changed(key, before.get(key), value);
            }
        });
    }
}
