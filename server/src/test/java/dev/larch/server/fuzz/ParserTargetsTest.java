package dev.larch.server.fuzz;

import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Feeds Jazzer's targets with seeded changes to the text of their samples, and leaves the samples as its corpus. */
class ParserTargetsTest {
    private static final long SEED = Long.getLong("seed", 1);
    private static final int ROUNDS = 75 * Integer.getInteger("rounds", 4);

    static IntStream parsers() {
        return IntStream.range(0, ParserTargets.SAMPLES.size());
    }

    @ParameterizedTest
    @MethodSource("parsers")
    void damagedTextIsRefusedCleanly(int parser) throws IOException {
        String sample = ParserTargets.SAMPLES.get(parser);
        Files.write(
                Files.createDirectories(Path.of("target/corpus")).resolve("sample-" + parser), input(parser, sample));
        Mutator mutator = new Mutator(new Random(SEED + parser), List.of());
        for (int round = 0; round < ROUNDS; round++) {
            String text = round % 2 == 0 ? mutator.mutate(sample) : mutator.mutate(mutator.mutate(sample));
            assertThatCode(() -> ParserTargets.fuzzerTestOneInput(input(parser, text)))
                    .as("seed %d: %.300s", SEED, text)
                    .doesNotThrowAnyException();
        }
    }

    private static byte[] input(int parser, String text) {
        return ((char) parser + text).getBytes(StandardCharsets.UTF_8);
    }
}
