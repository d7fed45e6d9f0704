package dev.larch.index.source;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SourceFilterTest {
    private static final JsonObject SOURCE =
            json("{'a':{'b':1,'c':{'d':2}},'e':[{'f':1},{'g':2},3],'h.i':1,'j':{},'k':[]}");

    private static JsonObject json(String text) {
        return JsonText.parseObject(text.replace('\'', '"'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            a.c     |           | {'a':{'c':{'d':2}}}
            e.f     |           | {'e':[{'f':1}]}
            *.d,h   |           | {'a':{'c':{'d':2}},'h.i':1}
            j.x,k.x |           | {}
            j,k,a   | a.*       | {'a':{},'j':{},'k':[]}
            a.*     | *.d       | {'a':{'b':1,'c':{}}}
                    | e.f,a.c,h | {'a':{'b':1},'e':[{'g':2},3],'j':{},'k':[]}
            """)
    void keepsWhatThePatternsSelect(String includes, String excludes, String expected) {
        assertThat(SourceFilter.fromParameters(null, includes, excludes).apply(SOURCE))
                .isEqualTo(json(expected));
    }

    @Test
    void keepsEveryDigitOfANumber() {
        byte[] source = "{\"a\":0.12345678901234567890,\"b\":1}".getBytes(StandardCharsets.UTF_8);
        assertThat(SourceFilter.parse(Json.of("a")).apply(source))
                .asString()
                .isEqualTo("{\"a\":0.12345678901234567890}");
    }
}
