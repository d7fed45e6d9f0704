package dev.larch.server.dialect.edge;

import dev.larch.common.settings.Settings;
import dev.larch.server.rest.Reply;
import java.util.function.Supplier;

/** The settings that a dialect gives to the indices that are created through it, below those of any template. */
public final class IndexDefaults {
    private static final ScopedValue<Settings> CURRENT = ScopedValue.newInstance();

    private IndexDefaults() {}

    public static Settings current() {
        return CURRENT.orElse(Settings.EMPTY);
    }

    public static Reply during(Settings defaults, Supplier<Reply> handler) {
        return ScopedValue.where(CURRENT, defaults).call(handler::get);
    }
}
