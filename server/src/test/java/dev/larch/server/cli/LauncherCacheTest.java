package dev.larch.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When {@code bin/larch} makes its start-up cache, with a script in the place of the JVM. */
class LauncherCacheTest {
    private static final String FAKE_JAVA = """
            #!/bin/sh
            for option; do
              case $option in -XX:AOTCacheOutput=*) echo classes >"${option#*=}" ;; esac
            done
            """;

    @TempDir
    Path home;

    private Path write(String name, String content) throws IOException {
        Path file = home.resolve(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, content);
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    private boolean launchMakesCache() throws IOException {
        ProcessBuilder launch =
                new ProcessBuilder("bash", home.resolve("bin/larch").toString()).redirectErrorStream(true);
        launch.environment().put("LARCH_JAVA_HOME", home.resolve("jdk").toString());
        launch.environment().put("XDG_CACHE_HOME", home.resolve("cache").toString());
        launch.environment().remove("LARCH_AOT");
        Process process = launch.start();
        String output = process.inputReader().readAllAsString();
        assertThat(process.onExit().join().exitValue()).as(output).isZero();
        return output.contains("preparing for fast starts");
    }

    @Test
    void anUpgradeWithOlderFileTimesMakesItAgain() throws IOException {
        write("bin/larch", Files.readString(Path.of("../bin/larch")));
        write("jdk/bin/java", FAKE_JAVA);
        write("jdk/release", "JAVA_VERSION=\"25\"\n");
        write("lib/larch-server.jar", "old");
        assertThat(launchMakesCache()).isTrue();
        assertThat(launchMakesCache()).isFalse();

        Files.setLastModifiedTime(
                write("lib/larch-server.jar", "new"), FileTime.from(Instant.parse("2020-01-01T00:00:00Z")));
        assertThat(launchMakesCache()).isTrue();
        assertThat(launchMakesCache()).isFalse();

        Files.setLastModifiedTime(write("lib/added.jar", "new"), FileTime.from(Instant.parse("2020-01-01T00:00:00Z")));
        assertThat(launchMakesCache()).isTrue();
    }
}
