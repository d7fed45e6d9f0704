package dev.larch.common.json;

import java.io.ByteArrayOutputStream;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongConsumer;
import tools.jackson.core.JsonGenerator;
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

    static byte[] write(ContentFormat format, JsonWritable content, JsonPrinter printer) {
        CountedBytes bytes = new CountedBytes(printer.heap());
        try (JsonGenerator generator = factory(format).createGenerator(ObjectWriteContext.empty(), bytes)) {
            printer.write(content, new GeneratorSink(generator, printer.heap()));
        }
        return bytes.toByteArray();
    }

    /** Generators write through a buffer of their own, so only whole runs of bytes are counted. */
    private static final class CountedBytes extends ByteArrayOutputStream {
        /** The array doubles as it grows, and is copied at the end. */
        private static final long COPIES = 3;

        private final LongConsumer heap;

        CountedBytes(LongConsumer heap) {
            this.heap = heap;
        }

        @Override
        public synchronized void write(byte[] bytes, int offset, int length) {
            heap.accept(COPIES * length);
            super.write(bytes, offset, length);
        }
    }

    private static TokenStreamFactory factory(ContentFormat format) {
        return Objects.requireNonNull(FACTORIES.get(format));
    }
}
