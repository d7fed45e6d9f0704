package dev.larch.server.logging;

import dev.larch.common.settings.Settings;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Decides each logger's level. A name stands for its logger and all below it, and the longest name wins. Settings
 * outrank system properties, and a logger that neither names follows the root.
 */
final class LogLevels {
    private static final String PROPERTY_PREFIX = "org.slf4j.simpleLogger.log.";
    private static final String ROOT_PROPERTY = "org.slf4j.simpleLogger.defaultLogLevel";

    /**
     * Libraries that say no more than this unless they are named. Ratis warns of each attempt to reach a node that is
     * away, but what it says about its files is about damage.
     */
    private static final Map<String, LogLevel> LIBRARY_LIMITS = Map.of(
            "org.apache.ratis", LogLevel.ERROR,
            "org.apache.ratis.server.raftlog", LogLevel.WARN,
            "org.apache.ratis.server.storage", LogLevel.WARN,
            "io.netty", LogLevel.INFO);

    private final Map<String, LogLevel> fromSettings = new HashMap<>();
    private final Map<String, LogLevel> fromProperties = new HashMap<>();
    private final LogLevel root;

    LogLevels(Settings settings, Properties properties) {
        for (String key : properties.stringPropertyNames()) {
            LogLevel level = key.startsWith(PROPERTY_PREFIX) ? LogLevel.find(properties.getProperty(key, "")) : null;
            if (level != null) {
                fromProperties.put(key.substring(PROPERTY_PREFIX.length()), level);
            }
        }
        Map<String, LogLevel> named = new HashMap<>();
        for (String name : settings.under(LogSettings.PREFIX).keys()) {
            if (settings.has(LogSettings.PREFIX + name)) {
                named.put(name, LogSettings.LEVELS.get(settings, LogSettings.PREFIX + name));
            }
        }
        LogLevel ofProperty = LogLevel.find(properties.getProperty(ROOT_PROPERTY, ""));
        root = named.getOrDefault(
                "_root", named.getOrDefault("level", ofProperty == null ? LogLevel.INFO : ofProperty));
        if (!named.isEmpty()) {
            fromSettings.putAll(ElasticsearchLoggers.translate(named));
            fromSettings.putAll(named);
        }
    }

    LogLevel of(String logger) {
        LogLevel named = closest(fromSettings, logger);
        if (named == null) {
            named = closest(fromProperties, logger);
        }
        if (named != null) {
            return named;
        }
        LogLevel limit = closest(LIBRARY_LIMITS, logger);
        return limit != null && limit.compareTo(root) > 0 ? limit : root;
    }

    /** The value under a dotted name, or else under the longest name above it. */
    static <T> @Nullable T closest(Map<String, T> byName, String name) {
        for (int end = name.length(); end > 0; end = name.lastIndexOf('.', end - 1)) {
            T found = byName.get(name.substring(0, end));
            if (found != null) {
                return found;
            }
        }
        return null;
    }
}
