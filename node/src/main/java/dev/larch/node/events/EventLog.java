package dev.larch.node.events;

import dev.larch.common.text.LogText;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A logger for arguments that users have chosen. Each is escaped and bounded, whichever backend writes the line. */
final class EventLog {
    private final Logger logger;

    EventLog(Class<?> source) {
        logger = LoggerFactory.getLogger(source);
    }

    void debug(String pattern, @Nullable Object... arguments) {
        if (logger.isDebugEnabled()) {
            logger.debug(pattern, harmless(arguments));
        }
    }

    void info(String pattern, @Nullable Object... arguments) {
        if (logger.isInfoEnabled()) {
            logger.info(pattern, harmless(arguments));
        }
    }

    void warn(String pattern, @Nullable Object... arguments) {
        if (logger.isWarnEnabled()) {
            logger.warn(pattern, harmless(arguments));
        }
    }

    private static Object[] harmless(@Nullable Object[] arguments) {
        Object[] shown = new Object[arguments.length];
        for (int index = 0; index < arguments.length; index++) {
            shown[index] = LogText.brief(String.valueOf(arguments[index]));
        }
        return shown;
    }
}
