package dev.larch.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.settings.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigFileTest {
    private static final String YAML = "# for the café\r\ncluster.name: café\r\nnode:\r\n  name: ${NAME}\r\n"
            + "  roles: [data, '${ROLE:master}']\r\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsWhatEditorsSave(String charset) throws IOException {
        Settings settings = read(("\uFEFF" + YAML).getBytes(charset));
        assertThat(settings.get("cluster.name")).isEqualTo("café");
        assertThat(settings.get("node.name")).isEqualTo("first");
        assertThat(settings.list("node.roles")).containsExactly("data", "master");
    }

    @Test
    void aFileOfCommentsIsEmpty() throws IOException {
        assertThat(read("# nothing yet\n\n".getBytes(StandardCharsets.UTF_8))).isEqualTo(Settings.EMPTY);
    }

    @Test
    void problemsAreNamedInOneLine() {
        assertThatThrownBy(() -> read(YAML.getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContaining("neither UTF-8");
        assertThatThrownBy(() -> read("a: ${UNSET}".getBytes(StandardCharsets.UTF_8)))
                .hasMessageContaining("UNSET");
        assertThatThrownBy(() -> read("a: [1\nb: 2".getBytes(StandardCharsets.UTF_8)))
                .hasMessageContaining("larch.yml")
                .hasMessageNotContaining("\n");
    }

    private Settings read(byte[] bytes) throws IOException {
        return ConfigFile.read(Files.write(folder.resolve("larch.yml"), bytes), Map.of("NAME", "first"));
    }
}
