package dev.larch.script.painless;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptDate;
import dev.larch.script.ScriptLimits;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PainlessTest {
    static Stream<Arguments> results() throws IOException {
        return TestScripts.rows("results.txt");
    }

    static Stream<Arguments> failures() throws IOException {
        return TestScripts.rows("failures.txt");
    }

    @ParameterizedTest
    @MethodSource
    void results(String source, String expected) {
        assertThat(String.valueOf(TestScripts.run(source))).isEqualTo(expected);
    }

    @ParameterizedTest
    @MethodSource
    void failures(String source, String expected) {
        JsonObject error = TestScripts.failure(source);
        JsonObject cause = error.object("caused_by").isEmpty() ? error : error.object("caused_by");
        assertThat(error.get("reason") + " " + cause.get("type") + " " + cause.get("reason"))
                .contains(expected.split(" \\| "));
    }

    @Test
    void errorPointsAtThePosition() {
        JsonObject error = TestScripts.failure("int total = 2; def missing = null; return total + missing.size()");
        assertThat(error.object("position")).hasToString("{\"offset\":57,\"start\":32,\"end\":64}");
        assertThat(error.get("script_stack").asStrings("stack"))
                .containsExactly("... l; return total + missing.size()", " ".repeat(29) + "^---- HERE");
    }

    @Test
    void deepNestingIsACompileError() {
        for (String source : List.of(
                "(".repeat(5000) + "1" + ")".repeat(5000), "1" + "+1".repeat(200_000), "!".repeat(5000) + "true")) {
            assertThat(TestScripts.failure(source).object("caused_by").toString())
                    .contains("nested too deeply");
        }
    }

    @Test
    void eachRunHasItsOwnParameters() {
        Script script = PainlessProgram.compile(
                        "s", "params.tags.add(2); params.tags", ScriptContext.PAINLESS_TEST, TestScripts.LIMITS)
                .withParams(JsonObject.of("tags", List.of(1)));
        script.run(Map.of());
        assertThat(script.run(Map.of())).isEqualTo(List.of(1, 2));
    }

    @Test
    void updateChangesTheContext() {
        Map<String, Object> source = new HashMap<>(Map.of("count", 1));
        TestScripts.compile("ctx._source.count += 2", ScriptContext.UPDATE)
                .run(Map.of("ctx", Map.of("_source", source)));
        assertThat(source).containsEntry("count", 3);
    }

    @Test
    void reportsWhatAScriptDependsOn() {
        assertThat(TestScripts.compile("_score * 2", ScriptContext.SCORE).uses("_score"))
                .isTrue();
        assertThat(TestScripts.compile("2", ScriptContext.SCORE).uses("_score")).isFalse();
        assertThat(TestScripts.compile("Math.sqrt(2)", ScriptContext.SCORE).isDeterministic())
                .isTrue();
        assertThat(TestScripts.compile("Math.random()", ScriptContext.SCORE).isDeterministic())
                .isFalse();
    }

    @Test
    void documentDatePassesForAZonedDateTime() {
        Script script = TestScripts.compile(
                "ZonedDateTime time = _value; [_value, _value.dayOfWeek, _value.dayOfWeekEnum, _value.plusDays(1).year,"
                        + " time.hour, ChronoUnit.DAYS.between(_value, time.plusDays(3)), _value.toString('yyyy')]",
                ScriptContext.AGGS);
        assertThat(script.run(Map.of("_value", ScriptDate.of(Instant.parse("2023-12-31T05:00:00Z")))))
                .hasToString("[2023-12-31T05:00:00.000Z, 7, SUNDAY, 2024, 5, 3, 2023]");
    }

    @Test
    void cancellationStopsALoop() {
        RequestScope scope = new RequestScope(Caller.SYSTEM);
        scope.cancellation().cancel("by request");
        assertThatThrownBy(() -> scope.run(
                        () -> TestScripts.run("int n; try { while (n < 9999) { n++ } } catch (Exception e) {} n")))
                .hasMessage("task cancelled [by request]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "int f(int n) { n == 0 ? 1 : f(n - 1) + f(n - 1) } f(60)",
                "def f = Function.identity(); for (int i = 0; i < 60; i++) { f = f.andThen(f) } f.apply(1)"
            })
    void timeLimitStopsWorkWithoutLoops(String source) {
        ScriptLimits limits = new ScriptLimits(1 << 20, Duration.ZERO, true, 6);
        Script script = PainlessProgram.compile("s", source, ScriptContext.PAINLESS_TEST, limits)
                .withParams(JsonObject.EMPTY);
        assertThatThrownBy(() -> script.run(Map.of()))
                .satisfies(error ->
                        assertThat(ErrorJson.describe(error).toString()).contains("max_execution_time"));
    }

    @Property(tries = 300)
    void arithmeticFollowsJava(@ForAll int first, @ForAll long second, @ForAll float third, @ForAll byte fourth) {
        Script script = TestScripts.compile(
                "def a = params.a, b = params.b, c = params.c, d = params.d;"
                        + "[a * a, a + b, b * c, a << b, b >>> d, d * d, -d, ~b, a / (b | 1), c / a, c % 3, a < c, b == c, (byte) c]",
                ScriptContext.PAINLESS_TEST);
        Object result = script.run(Map.of("params", Map.of("a", first, "b", second, "c", third, "d", fourth)));
        assertThat(result)
                .isEqualTo(List.of(
                        first * first,
                        first + second,
                        second * third,
                        first << second,
                        second >>> fourth,
                        fourth * fourth,
                        -fourth,
                        ~second,
                        first / (second | 1),
                        third / first,
                        third % 3,
                        first < third,
                        second == third,
                        (byte) third));
    }

    @Property(tries = 3000)
    void anyTextCompilesOrFailsCleanly(@ForAll("tokenSoup") String source) {
        try {
            TestScripts.run(source);
        } catch (LarchException error) {
            assertThat(error.status()).isEqualTo(400);
        }
    }

    @Provide
    Arbitrary<String> tokenSoup() {
        return Arbitraries.of(
                        "def x int void Map params 1 0x 1.5f 'a' /a/ ( ) [ ] { } . , ; : :: -> ?. ?: ? = += ++ - ! new null if else for in while do try catch return this size Math instanceof"
                                .split(" "))
                .list()
                .ofMaxSize(8)
                .map(tokens -> String.join(" ", tokens));
    }
}
