package dev.larch.common.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTextTest {
    @Property
    void anyStringSurvivesWritingAndReading(@ForAll char[] characters) {
        Json value = JsonObject.of("key", new String(characters) + "\uD83C\uDF32\"\\\n");
        assertThat(JsonText.parse(JsonText.bytes(value))).isEqualTo(value);
    }

    @Property
    void anyLongSurvivesWritingAndReading(@ForAll long number) {
        assertThat(JsonText.parse(JsonText.bytes(Json.of(number))).asLong("number"))
                .isEqualTo(number);
    }

    @Test
    void aSurrogatePairMaySpanTwoChunks() {
        Json value = Json.of("a".repeat(1023) + "\uD83C\uDF32".repeat(2000));
        assertThat(JsonText.parse(JsonText.bytes(value))).isEqualTo(value);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{", "[1,", "{\"a\":1,\"a\":2}", "{} {}", "{a:1}"})
    void malformedTextIsTheClientsMistake(String text) {
        assertThat(catchThrowableOfType(LarchException.class, () -> JsonText.parse(text))
                        .status())
                .isEqualTo(400);
    }

    @Test
    void anUnknownKeyIsNamedWithASuggestion() {
        JsonFields fields = JsonText.parseObject("{\"sise\": 1}").fields("terms");
        assertThat(fields.integer("size", 10)).isEqualTo(10);
        assertThatThrownBy(fields::finish).hasMessage("[terms] unknown field [sise] did you mean [size]?");
    }

    @Test
    void anErrorSurvivesEncoding() {
        LarchException error = ErrorCode.QUERY_SHARD
                .error("outer", new NumberFormatException("inner"))
                .with("shard", 3)
                .withStatus(409);
        LarchException decoded = ErrorJson.decode(JsonText.parse(JsonText.bytes(ErrorJson.encode(error))));
        assertThat(decoded.status()).isEqualTo(409);
        assertThat(ErrorJson.describeWithRootCause(decoded)).isEqualTo(ErrorJson.describeWithRootCause(error));
    }

    @Test
    void javaValuesAreReadAndWrittenAsThroughTheTree() {
        byte[] text = """
                {"a": [1, 2.5, 1e400, 12345678901, 123456789012345678901, null, [], {}], "b": {"c": "\\u00e9", "d": true}}""".getBytes(StandardCharsets.UTF_8);
        Map<String, Object> values = JsonText.parseToJava(text);
        assertThat(values).isEqualTo(JsonText.parseObject(text).toJava());
        values.put("keys", new TreeMap<>(Map.of(1, "one")));
        values.put("others", List.of(Set.of((short) 1), new int[] {2}, 1.5f, 'c'));
        assertThat(JsonText.bytesOfJava(values)).isEqualTo(JsonText.bytes(Json.of(values)));
    }

    @Test
    void javaValuesMustBeAnObjectAndMustNotHoldThemselves() {
        assertThatThrownBy(() -> JsonText.parseToJava("[1]".getBytes(StandardCharsets.UTF_8)))
                .isInstanceOf(LarchException.class);
        assertThatThrownBy(() -> JsonText.parseToJava("{\"a\":[1".getBytes(StandardCharsets.UTF_8)))
                .isInstanceOf(LarchException.class);
        List<Object> loop = new ArrayList<>();
        loop.add(loop);
        assertThatThrownBy(() -> JsonText.bytesOfJava(loop)).hasMessageContaining("self-referencing");
    }
}
