package dev.larch.server.transfer;

import java.io.PrintWriter;
import java.util.Locale;

/** A line on a terminal that shows how far a command is. It writes nothing into a pipe or file. */
final class ProgressBar implements AutoCloseable {
    private static final int WIDTH = 30;

    private final PrintWriter out;
    private final boolean visible;

    ProgressBar(PrintWriter out) {
        java.io.Console console = System.console();
        this.out = out;
        this.visible = console != null && console.isTerminal();
    }

    void show(double fraction, long documents) {
        if (visible) {
            int filled = (int) (fraction * WIDTH);
            out.printf(
                    Locale.ROOT,
                    "\r[%s%s] %3.0f%%  %,d documents",
                    "#".repeat(filled),
                    "-".repeat(WIDTH - filled),
                    100 * fraction,
                    documents);
            out.flush();
        }
    }

    @Override
    public void close() {
        if (visible) {
            out.print("\r\033[K");
            out.flush();
        }
    }
}
