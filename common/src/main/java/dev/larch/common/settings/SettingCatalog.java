package dev.larch.common.settings;

import dev.larch.common.error.LarchException;
import dev.larch.common.text.Spelling;
import dev.larch.common.text.Wildcards;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The settings that exist in one scope: those of a node and its cluster, or those of an index. */
public final class SettingCatalog {
    private final Map<String, Setting<?>> byKey = new TreeMap<>();
    private final List<Setting<?>> families = new ArrayList<>();

    public SettingCatalog(Collection<? extends Setting<?>> settings) {
        for (Setting<?> setting : settings) {
            if (byKey.put(setting.key(), setting) != null) {
                throw new IllegalStateException("setting [" + setting.key() + "] is declared twice");
            }
            if (Wildcards.isPattern(setting.key())) {
                families.add(setting);
            }
        }
    }

    /** Every declaration, in order of key. */
    public Collection<Setting<?>> all() {
        return Collections.unmodifiableCollection(byKey.values());
    }

    public @Nullable Setting<?> find(String key) {
        Setting<?> exact = byKey.get(key);
        if (exact != null) {
            return exact;
        }
        return families.stream()
                .filter(family -> Wildcards.matches(family.key(), key))
                .findFirst()
                .orElse(null);
    }

    public Setting<?> require(String key) {
        Setting<?> setting = find(key);
        if (setting == null) {
            throw LarchException.illegalArgument(
                    "unknown setting [" + key + "]" + Spelling.didYouMean(key, byKey.keySet(), " "));
        }
        return setting;
    }

    /** Refuses unknown keys and values that do not parse. A reset by wildcard pattern passes. */
    public void validate(Settings settings) {
        for (String key : settings.keys()) {
            if (settings.has(key) || !Wildcards.isPattern(key)) {
                require(key).get(settings, key);
            }
        }
    }

    /** The default of each setting that is not given. */
    public Settings defaults(Settings given) {
        Map<String, String> defaults = new TreeMap<>();
        byKey.forEach((key, setting) -> {
            if (!Wildcards.isPattern(key) && !setting.isSecret() && !given.has(key)) {
                defaults.put(key, setting.defaultText());
            }
        });
        return Settings.of(defaults);
    }

    public Settings withoutSecrets(Settings settings) {
        return settings.filter(key -> {
            Setting<?> setting = find(key);
            return setting == null || !setting.isSecret();
        });
    }
}
