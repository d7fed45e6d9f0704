package dev.larch.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.node.simulation.time.Trace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole nodes under simulated time, disks and network. {@code docs/simulation.md} says how to run and repeat a seed. */
@Tag("slow")
class SimulationTest {
    static final String FIXED_SEEDS = "0-499";
    private static final String REPEATED_SEEDS = "0-24";

    /** Fewer may by chance lack something, such as a large cluster. */
    private static final int ENOUGH_FOR_EVERYTHING = 250;

    private static final int PROGRESS_INTERVAL = 500;

    @Test
    void seeds() {
        long[] seeds = Seeds.parse(System.getProperty("seeds", FIXED_SEEDS));

        Seeds run = Seeds.play(seeds, outcome -> {
            if (outcome.failure() != null || outcome.seed() % PROGRESS_INTERVAL == 0) {
                System.out.println(Seeds.line(outcome));
            }
        });

        System.out.println(run);
        run.throwFailures();
        if (seeds.length >= ENOUGH_FOR_EVERYTHING) {
            assertThat(run.tally().missing()).as("what never happened").isEmpty();
        }
    }

    /** Another JVM has other identity hashes, and another order in {@code Set.of} and {@code Map.of}. */
    @Test
    void aSeedRepeatsItsTraceInThisJvmAndInAnother(@TempDir Path folder) throws IOException, InterruptedException {
        Path output = folder.resolve("output");
        Process other = OtherJvm.play(REPEATED_SEEDS, folder, output);
        try {
            List<String> first = playRepeatedSeeds();

            assertThat(first.stream().map(line -> line.substring(line.indexOf("trace"))))
                    .doesNotHaveDuplicates();
            assertThat(playRepeatedSeeds()).containsExactlyElementsOf(first);
            assertThat(other.waitFor(10, TimeUnit.MINUTES)).isTrue();
            assertThat(Files.readAllLines(output)).containsSubsequence(first);
        } finally {
            other.destroyForcibly();
        }
    }

    private static List<String> playRepeatedSeeds() {
        return Arrays.stream(Seeds.parse(REPEATED_SEEDS))
                .mapToObj(seed -> Seeds.line(Simulation.play(seed, Trace.Detail.NONE)))
                .toList();
    }
}
