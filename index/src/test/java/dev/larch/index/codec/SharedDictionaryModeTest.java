package dev.larch.index.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Random;
import org.apache.lucene.codecs.compressing.CompressionMode;
import org.apache.lucene.codecs.compressing.Compressor;
import org.apache.lucene.codecs.lucene90.LZ4WithPresetDictCompressionMode;
import org.apache.lucene.store.ByteArrayDataInput;
import org.apache.lucene.store.ByteBuffersDataOutput;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedDictionaryModeTest {

    private final CompressionMode ours = new SharedDictionaryMode();
    private final CompressionMode lucene = new LZ4WithPresetDictCompressionMode();

    @Test
    void luceneReadsAnyPartOfWhatItWrites() throws IOException {
        Random random = new Random(1);
        try (Compressor compressor = ours.newCompressor()) {
            for (int round = 0; round < 3000; round++) {
                int length = round < 300 ? round + 1 : 1 + random.nextInt(1 << (4 + random.nextInt(13)));
                assertRoundTrip(compressor, repetitive(random, length), random);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {32_768, 65_535, 65_536, 1_000_000})
    void takesChunksWithNoRepeatAndWithNothingElse(int length) throws IOException {
        Random random = new Random(length);
        byte[] noise = new byte[length];
        random.nextBytes(noise);
        try (Compressor compressor = ours.newCompressor()) {
            assertRoundTrip(compressor, noise, random);
            assertRoundTrip(compressor, new byte[length], random);
        }
    }

    @Test
    void compressesDocumentsAtLeastAsWellAsLucene() throws IOException {
        Random random = new Random(2);
        StringBuilder documents = new StringBuilder();
        while (documents.length() < 32_768) {
            documents.append("{\"name\":\"tree-" + random.nextInt(500) + "\",\"age\":" + random.nextInt(90_000) + "}");
        }
        byte[] chunk = documents.toString().getBytes(StandardCharsets.UTF_8);
        assertThat(compress(ours.newCompressor(), chunk).length)
                .isLessThanOrEqualTo(compress(lucene.newCompressor(), chunk).length);
    }

    private void assertRoundTrip(Compressor compressor, byte[] chunk, Random random) throws IOException {
        byte[] compressed = compress(compressor, chunk);
        ByteArrayDataInput whole = new ByteArrayDataInput(compressed);
        assertThat(read(whole, chunk.length, 0, chunk.length)).isEqualTo(chunk);
        assertThat(whole.eof()).as("the next chunk follows directly").isTrue();
        int from = random.nextInt(chunk.length);
        int count = 1 + random.nextInt(chunk.length - from);
        assertThat(read(new ByteArrayDataInput(compressed), chunk.length, from, count))
                .isEqualTo(Arrays.copyOfRange(chunk, from, from + count));
    }

    private byte[] read(ByteArrayDataInput compressed, int length, int from, int count) throws IOException {
        BytesRef part = new BytesRef();
        lucene.newDecompressor().decompress(compressed, length, from, count, part);
        return BytesRef.deepCopyOf(part).bytes;
    }

    private static byte[] compress(Compressor compressor, byte[] chunk) throws IOException {
        ByteBuffersDataOutput input = new ByteBuffersDataOutput();
        input.writeBytes(chunk);
        ByteBuffersDataOutput output = new ByteBuffersDataOutput();
        compressor.compress(input.toDataInput(), output);
        return output.toArrayCopy();
    }

    /** Runs of random bytes from a small or a large alphabet, and copies of what came before, overlapping ones too. */
    private static byte[] repetitive(Random random, int length) {
        byte[] bytes = new byte[length];
        int alphabet = 1 << random.nextInt(9);
        int position = 0;
        while (position < length) {
            int end = Math.min(length, position + 1 + random.nextInt(1 << random.nextInt(11)));
            int distance = position > 0 && random.nextBoolean() ? 1 + random.nextInt(position) : 0;
            for (; position < end; position++) {
                bytes[position] = distance == 0 ? (byte) random.nextInt(alphabet) : bytes[position - distance];
            }
        }
        return bytes;
    }
}
