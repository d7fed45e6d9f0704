package dev.larch.common.json;

import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.Objects;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.dataformat.cbor.CBORFactory;
import tools.jackson.dataformat.smile.SmileFactory;
import tools.jackson.dataformat.yaml.YAMLFactory;

/** YAML, CBOR and Smile. They are apart from {@link ContentFormat} so that their libraries load only when used. */
final class OtherFormats {
    private static final Map<ContentFormat, TokenStreamFactory> FACTORIES = Map.of(
            ContentFormat.YAML,
                    YAMLFactory.builder().streamReadConstraints(JsonText.LIMITS).build(),
            ContentFormat.CBOR,
                    CBORFactory.builder().streamReadConstraints(JsonText.LIMITS).build(),
            ContentFormat.SMILE,
                    SmileFactory.builder()
                            .streamReadConstraints(JsonText.LIMITS)
                            .build());

    private OtherFormats() {}

    static Json parse(ContentFormat format, byte[] bytes) {
        return JsonText.readWhole(() -> factory(format).createParser(ObjectReadContext.empty(), bytes), false);
    }

    static byte[] write(ContentFormat format, Json value) {
        byte[] json = JsonText.bytes(value);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonParser parser = JsonText.parser(json, 0, json.length);
                JsonGenerator generator = factory(format).createGenerator(ObjectWriteContext.empty(), bytes)) {
            parser.nextToken();
            generator.copyCurrentStructure(parser);
        }
        return bytes.toByteArray();
    }

    private static TokenStreamFactory factory(ContentFormat format) {
        return Objects.requireNonNull(FACTORIES.get(format));
    }
}
