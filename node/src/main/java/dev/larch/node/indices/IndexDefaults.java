package dev.larch.node.indices;

import dev.larch.common.settings.Settings;
import java.util.function.Supplier;

/**
 * The settings that a dialect gives to the indices that are created through it, below those of any template. They hold
 * on one thread, so a job stores them and sets them again for its writes.
 */
public final class IndexDefaults {
    private static final ScopedValue<Settings> CURRENT = ScopedValue.newInstance();

    private IndexDefaults() {}

    public static Settings current() {
        return CURRENT.orElse(Settings.EMPTY);
    }

    public static <T> T during(Settings defaults, Supplier<T> work) {
        return ScopedValue.where(CURRENT, defaults).call(work::get);
    }
}
