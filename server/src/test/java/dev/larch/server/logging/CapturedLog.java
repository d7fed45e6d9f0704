package dev.larch.server.logging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.Eventually;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** What this JVM logs until the capture is closed, when it is passed on to the real standard error. */
public final class CapturedLog implements AutoCloseable {
    private final PrintStream original = System.err;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    public CapturedLog() {
        System.setErr(new PrintStream(bytes, true, StandardCharsets.UTF_8));
    }

    public String text() {
        return bytes.toString(StandardCharsets.UTF_8);
    }

    public void await(String... parts) {
        Eventually.holds(() -> assertThat(text()).contains(parts));
    }

    @Override
    public void close() {
        System.setErr(original);
        original.print(text());
    }
}
