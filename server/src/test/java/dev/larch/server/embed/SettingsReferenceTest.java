package dev.larch.server.embed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.node.indices.IndexSettingCatalog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** docs/settings.md is generated from the declarations: {@code -Dregenerate=true} writes it anew. */
class SettingsReferenceTest {
    private static final Path PAGE = Path.of("../docs/settings.md");

    @Test
    void theReferenceIsCurrent() throws IOException {
        String page = """
                # Settings

                <!-- Generated from the declarations: mvn test -pl server -am -Dtest=SettingsReferenceTest -Dsurefire.failIfNoSpecifiedTests=false -Dregenerate=true -->

                A node takes its settings from `config/larch.yml` (or `--config FILE`) and from `-E key=value`, which wins. In the file,
                `${NAME}` and `${NAME:default}` come from the environment. A key that is not listed here stops the node.
                A *live* setting can also be changed with `PUT /_cluster/settings`, or for an index with `PUT /{index}/_settings`.
                A size given as a percentage is of the heap, except for disk watermarks.

                ## Node and cluster

                %s
                ## Index

                %s""".formatted(table(Server.catalog(List.of())), table(IndexSettingCatalog.CATALOG));
        if (Boolean.getBoolean("regenerate")) {
            Files.writeString(PAGE, page);
        }
        assertThat(PAGE).content().isEqualTo(page);
    }

    @Test
    void everySettingIsDescribed() {
        assertThat(Stream.concat(Server.catalog(List.of()).all().stream(), IndexSettingCatalog.CATALOG.all().stream()))
                .filteredOn(setting -> setting.description().isEmpty())
                .extracting(Setting::key)
                .isEmpty();
    }

    private static String table(SettingCatalog catalog) {
        StringBuilder table = new StringBuilder("| Setting | Default | Live | Meaning |\n|---|---|---|---|\n");
        for (Setting<?> setting : catalog.all()) {
            boolean byMachine = setting.description().contains("follows the number of cores");
            String shown = byMachine || setting.defaultText().isEmpty() ? "" : "`" + setting.defaultText() + "`";
            table.append("| `%s` | %s | %s | %s |\n"
                    .formatted(
                            setting.key(),
                            shown,
                            setting.isDynamic() ? "yes" : "",
                            setting.description().replace("|", "\\|")));
        }
        return table.toString();
    }
}
