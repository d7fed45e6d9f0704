package dev.larch.server.logging;

import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** Passes on what Lucene and the JDK log through {@code java.util.logging}, which would put text among JSON lines. */
final class JdkLogBridge extends Handler {
    private final SimpleFormatter formatter = new SimpleFormatter();

    static void install() {
        Logger root = Logger.getLogger("");
        for (Handler handler : root.getHandlers()) {
            root.removeHandler(handler);
        }
        root.addHandler(new JdkLogBridge());
    }

    @Override
    public void publish(LogRecord entry) {
        LoggerFactory.getLogger(String.valueOf(entry.getLoggerName()))
                .atLevel(levelOf(entry.getLevel().intValue()))
                .setCause(entry.getThrown())
                .log(formatter.formatMessage(entry));
    }

    private static Level levelOf(int severity) {
        if (severity >= java.util.logging.Level.SEVERE.intValue()) {
            return Level.ERROR;
        }
        return severity >= java.util.logging.Level.WARNING.intValue() ? Level.WARN : Level.INFO;
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
