package dev.larch.server.logging;

import dev.larch.common.text.LogText;
import java.io.PrintWriter;
import java.io.Writer;
import org.jspecify.annotations.Nullable;

/** Prints stack traces, in which the messages may hold users' text. */
final class StackTraces {
    private StackTraces() {}

    /** Each line is escaped and follows a line break and a tab, so none can pass for an entry of the log. */
    static String indented(Throwable failure) {
        StringBuilder trace = new StringBuilder();
        failure.printStackTrace(new PrintWriter(Writer.nullWriter()) {
            @Override
            public void println(@Nullable Object line) {
                trace.append("\n\t").append(LogText.oneLine(String.valueOf(line)));
            }
        });
        return trace.toString();
    }
}
