package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the commands of the README's first screen, on a port of the test's own. */
class ReadmeIT {
    @Test
    void aNewcomerGetsASearchResult(@TempDir Path folder) throws IOException {
        List<String> blocks = Pattern.compile("```sh\n(.*?)\n```", Pattern.DOTALL)
                .matcher(Files.readString(Installation.HOME.resolve("README.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(blocks.getFirst()).isEqualTo("bin/larch");
        try (RunningServer server = RunningServer.start(folder)) {
            String commands = blocks.get(1)
                    .replace("bin/larch import", "bin/larch import --url " + server.uri())
                    .replace("localhost:9200", server.uri().getAuthority());
            assertThat(Installation.run(Installation.HOME, "sh", "-ec", commands)
                            .succeeded())
                    .contains("European larch");
        }
    }
}
