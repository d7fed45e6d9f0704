package dev.larch.server.logging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonText;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

class NodeLoggerTest {
    private static final String FORGERY = "x\nERROR forged";
    private static final Exception FAILURE = new IllegalStateException(FORGERY, new RuntimeException(FORGERY));

    @Test
    void neitherAMessageNorAnExceptionCanStartALine() {
        try (CapturedLog log = new CapturedLog()) {
            new NodeLoggers().getLogger("forgery").warn("Got {}", FORGERY, FAILURE);
            assertThat(log.text())
                    .contains("Got x\\nERROR forged\n\tjava.lang.IllegalStateException: x\\nERROR forged\n\t\tat ")
                    .contains("\n\tCaused by: java.lang.RuntimeException: x\\nERROR forged")
                    .doesNotContain("\nERROR");
        }
    }

    @Test
    void anEntryWithAnExceptionIsOneLineOfJson() {
        byte[] line = new JsonLines("orchard", "oak").format(Instant.EPOCH, Level.WARN, "a.B", "\"ä\"", FAILURE);
        assertThat(line).asString().hasLineCount(1);
        JsonFields entry = JsonText.parseObject(line).fields("entry");
        assertThat(entry.string("@timestamp")).isEqualTo("1970-01-01T00:00:00.000Z");
        assertThat(entry.string("message")).isEqualTo("\"ä\"");
        assertThat(entry.string("error.stack_trace")).contains("Caused by");
    }

    @Test
    void anApplicationKeepsItsOwnBackend() {
        assertThat(LoggerFactory.getILoggerFactory()).isNotInstanceOf(LogControl.class);
    }
}
