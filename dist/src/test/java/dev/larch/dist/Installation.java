package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.text.Versions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The package, unpacked once outside the checkout, and the commands that tests run against it. */
final class Installation {
    private static final long COMMAND_LIMIT_SECONDS = 240;

    private static final Path FOLDER = temporaryFolder();
    static final Path HOME = unpack();
    static final Path LAUNCHER = HOME.resolve("bin/larch");

    /** How a command ended. */
    record Outcome(int status, String output) {
        String succeeded() {
            assertThat(status).as(output).isZero();
            return output;
        }
    }

    private Installation() {}

    private static Path temporaryFolder() {
        try {
            Path folder = Files.createTempDirectory("larch-package-");
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(() ->
                            run(Path.of("."), "sh", "-c", "chmod -R u+w \"$0\"; rm -r \"$0\"", folder.toString())));
            return folder;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The folder has a space in its name and may not be written to, as on some users' machines. */
    private static Path unpack() {
        String archive = Path.of("target/larch-" + Versions.LARCH + ".tar.gz")
                .toAbsolutePath()
                .toString();
        String script =
                "mkdir 'my larch' && tar -xzf \"$0\" -C 'my larch' --strip-components=1 && chmod -R a-w 'my larch'";
        run(FOLDER, "sh", "-c", script, archive).succeeded();
        return FOLDER.resolve("my larch");
    }

    static ProcessBuilder command(Path folder, Map<String, String> environment, List<String> words) {
        ProcessBuilder builder =
                new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true);
        builder.environment().put("XDG_CACHE_HOME", FOLDER.resolve("cache").toString());
        builder.environment().put("LARCH_JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        return builder;
    }

    static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    static Outcome larch(Path folder, String... arguments) {
        List<String> words = new ArrayList<>(List.of(LAUNCHER.toString()));
        words.addAll(List.of(arguments));
        return run(folder, words.toArray(String[]::new));
    }

    static Outcome run(Path folder, String... words) {
        try {
            Path output = Files.createTempFile("larch-command-", ".log");
            Process process = command(folder, Map.of(), List.of(words))
                    .redirectOutput(output.toFile())
                    .start();
            process.getOutputStream().close();
            process.onExit()
                    .completeOnTimeout(process, COMMAND_LIMIT_SECONDS, TimeUnit.SECONDS)
                    .join();
            Outcome outcome =
                    new Outcome(process.destroyForcibly().onExit().join().exitValue(), Files.readString(output));
            Files.delete(output);
            return outcome;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
