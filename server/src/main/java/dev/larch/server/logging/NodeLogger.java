package dev.larch.server.logging;

import dev.larch.common.text.LogText;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.event.LoggingEvent;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.simple.SimpleLogger;

/** A logger whose level can change, and whose messages cannot pass for other lines of the log. */
final class NodeLogger extends SimpleLogger {
    private final transient NodeLoggers loggers;
    private volatile LogLevel level;

    NodeLogger(String name, LogLevel level, NodeLoggers loggers) {
        super(name);
        this.level = level;
        this.loggers = loggers;
    }

    void setLevel(LogLevel changed) {
        level = changed;
    }

    @Override
    protected boolean isLevelEnabled(int severity) {
        return level.shows(severity);
    }

    @Override
    protected void handleNormalizedLoggingCall(
            Level severity,
            @Nullable Marker marker,
            @Nullable String pattern,
            Object @Nullable [] arguments,
            @Nullable Throwable failure) {
        String message = String.valueOf(MessageFormatter.basicArrayFormat(pattern, arguments));
        JsonLines json = loggers.json();
        if (json == null) {
            String text = LogText.oneLine(message) + (failure == null ? "" : StackTraces.indented(failure));
            super.handleNormalizedLoggingCall(severity, marker, text, null, null);
        } else {
            byte[] line = json.format(Instant.now(), severity, getName(), message, failure);
            System.err.write(line, 0, line.length);
        }
    }

    /** SLF4J replays here what was logged while it was starting. */
    @Override
    public void log(LoggingEvent event) {
        if (isLevelEnabled(event.getLevel().toInt())) {
            handleNormalizedLoggingCall(
                    event.getLevel(), null, event.getMessage(), event.getArgumentArray(), event.getThrowable());
        }
    }
}
