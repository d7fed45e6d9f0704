package dev.larch.server.logging;

import dev.larch.common.error.LarchException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;

/** The least severity that a logger writes, from the most talkative to silence. */
enum LogLevel {
    TRACE(Level.TRACE.toInt()),
    DEBUG(Level.DEBUG.toInt()),
    INFO(Level.INFO.toInt()),
    WARN(Level.WARN.toInt()),
    ERROR(Level.ERROR.toInt()),
    OFF(Integer.MAX_VALUE);

    private final int leastSeverity;

    LogLevel(int leastSeverity) {
        this.leastSeverity = leastSeverity;
    }

    /** Takes Log4j's names in any case. SLF4J has no fatal lines, so {@code fatal} shows the errors. */
    static @Nullable LogLevel find(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "all", "trace" -> TRACE;
            case "debug" -> DEBUG;
            case "info" -> INFO;
            case "warn" -> WARN;
            case "error", "fatal" -> ERROR;
            case "off" -> OFF;
            default -> null;
        };
    }

    static LogLevel parse(String text, String key) {
        LogLevel level = find(text);
        if (level == null) {
            throw LarchException.illegalArgument("Unknown level constant [" + text + "] for setting [" + key
                    + "]; the levels are trace, debug, info, warn, error and off");
        }
        return level;
    }

    /** The severity is that of {@link Level#toInt}. */
    boolean shows(int severity) {
        return severity >= leastSeverity;
    }
}
