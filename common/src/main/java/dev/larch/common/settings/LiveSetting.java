package dev.larch.common.settings;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The current value of a dynamic setting, for hot paths: it is parsed again only when the settings are replaced. */
public final class LiveSetting<T> implements Supplier<T> {
    private final Setting<T> setting;
    private final Supplier<Settings> source;
    private volatile @Nullable Parsed<T> last;

    public LiveSetting(Setting<T> setting, Supplier<Settings> source) {
        this.setting = setting;
        this.source = source;
    }

    @Override
    public T get() {
        Settings settings = source.get();
        Parsed<T> parsed = last;
        if (parsed == null || parsed.from() != settings) {
            parsed = new Parsed<>(settings, setting.get(settings));
            last = parsed;
        }
        return parsed.value();
    }

    private record Parsed<T>(Settings from, T value) {}
}
