package dev.larch.node.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Shows that the simulation has teeth. Each patch in {@code src/test/bugs} puts a bug into a scratch copy of the files
 * that it names, and the fixed seeds must then fail. It needs git, and runs those whose name has the property in it.
 */
@EnabledIfSystemProperty(named = "bugs", matches = ".+")
class PlantedBugsTest {
    private static final Path BUGS = Path.of("src/test/bugs").toAbsolutePath();
    private static final Path PROJECT = Path.of("..");
    private static final String PATCHED_FILE = "+++ b/";
    private static final String SYMPTOM = "Caught as: ";

    static Stream<String> bugs() throws IOException {
        String wanted = System.getProperty("bugs");
        try (Stream<Path> patches = Files.list(BUGS)) {
            return patches
                    .map(patch -> patch.getFileName().toString())
                    .filter(name -> wanted.equals("all") || name.contains(wanted))
                    .sorted()
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("bugs")
    void isCaught(String bug, @TempDir Path scratch) throws IOException, InterruptedException {
        Path patch = BUGS.resolve(bug);
        Path output = scratch.resolve("output");
        Process simulation = OtherJvm.play(SimulationTest.FIXED_SEEDS, compilePatched(patch, scratch), output);
        try {
            assertThat(simulation.waitFor(30, TimeUnit.MINUTES)).isTrue();
        } finally {
            simulation.destroyForcibly();
        }

        List<String> failures = Files.readAllLines(output).stream()
                .filter(line -> line.contains("Seed ") && line.contains(" has failed: "))
                .toList();
        assertThat(failures).as("the failures with " + bug).isNotEmpty();
        System.out.println(bug + ": " + failures.getFirst());
        assertThat(failures.getFirst())
                .containsPattern(linesAfter(SYMPTOM, patch).getFirst());
    }

    /** Returns the folder of the classes. */
    private static Path compilePatched(Path patch, Path scratch) throws IOException, InterruptedException {
        Path classes = Files.createDirectory(scratch.resolve("classes"));
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-d", classes.toString(), "-cp", System.getProperty("java.class.path")));
        for (String file : linesAfter(PATCHED_FILE, patch)) {
            Path copy = scratch.resolve(file);
            Files.createDirectories(copy.getParent());
            arguments.add(Files.copy(PROJECT.resolve(file), copy).toString());
        }
        ProcessBuilder apply = new ProcessBuilder("git", "apply", patch.toString());
        // Inside another repository, git would look for the files there.
        apply.environment().put("GIT_CEILING_DIRECTORIES", scratch.getParent().toString());
        Process git =
                apply.directory(scratch.toFile()).redirectErrorStream(true).start();
        String complaint = new String(git.getInputStream().readAllBytes());
        assertThat(git.waitFor()).as(complaint).isZero();
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        return classes;
    }

    private static List<String> linesAfter(String prefix, Path patch) throws IOException {
        return Files.readAllLines(patch).stream()
                .filter(line -> line.startsWith(prefix))
                .map(line -> line.substring(prefix.length()))
                .toList();
    }
}
