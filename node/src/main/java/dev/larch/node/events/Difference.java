package dev.larch.node.events;

import dev.larch.common.settings.Settings;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the entries in which two parts of the cluster state differ. */
final class Difference {
    private Difference() {}

    /** Is told of one entry; the value is null on the side that lacks it. */
    @FunctionalInterface
    interface Observer<T> {
        void changed(String key, @Nullable T before, @Nullable T after);
    }

    @SuppressWarnings("ReferenceEquality")
    static <T> void between(Map<String, T> before, Map<String, T> after, Observer<T> observer) {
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

    /** Logs each setting that differs, with its value unless that is hidden. */
    static void logSettings(EventLog log, String owner, Settings before, Settings after, Predicate<String> hidden) {
        between(before.values(), after.values(), (key, _, _) -> {
            if (!after.has(key)) {
                log.info("{} setting [{}] was reset", owner, key);
            } else if (hidden.test(key)) {
                log.info("{} setting [{}] was changed", owner, key);
            } else {
                log.info("{} setting [{}] is now [{}]", owner, key, after.get(key));
            }
        });
    }
}
