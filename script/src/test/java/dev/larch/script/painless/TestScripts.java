package dev.larch.script.painless;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptLimits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Runs Painless in tests. */
final class TestScripts {
    static final ScriptLimits LIMITS = new ScriptLimits(4L << 20, Duration.ofMinutes(1), true, 6);

    private TestScripts() {}

    static Script compile(String source, ScriptContext context) {
        return PainlessProgram.compile(source, source, context, LIMITS).withParams(JsonObject.EMPTY);
    }

    static Object run(String source) {
        return compile(source, ScriptContext.PAINLESS_TEST).run(Map.of());
    }

    static JsonObject failure(String source) {
        try {
            throw new AssertionError(source + " gave " + run(source));
        } catch (LarchException error) {
            assertThat(error.status()).isEqualTo(400);
            return ErrorJson.describe(error);
        }
    }

    /** The rows of a table whose lines are a script, an arrow and an expectation. */
    static Stream<Arguments> rows(String resource) throws IOException {
        try (InputStream in = TestScripts.class.getResourceAsStream(resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> line.split(" ==> ", -1))
                    .map(cells -> Arguments.of(cells[0], cells[1]));
        }
    }
}
