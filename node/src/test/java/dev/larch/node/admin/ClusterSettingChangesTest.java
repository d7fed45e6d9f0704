package dev.larch.node.admin;

import static dev.larch.node.fixtures.States.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.settings.Settings;
import dev.larch.node.fixtures.LoneNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClusterSettingChangesTest {
    @RegisterExtension
    private final LoneNode lone = new LoneNode();

    private void update(String persistent, String temporary) {
        lone.node().clusterAdmin().settings().update(settings(persistent), settings(temporary), ChangeTimeouts.DEFAULT);
    }

    private Settings current() {
        return lone.node().names().state().settings();
    }

    @Test
    void resettingATransientValueUncoversThePersistentOne() {
        update("{'cluster.max_shards_per_node':5}", "{'cluster.max_shards_per_node':7}");
        assertThat(current().get("cluster.max_shards_per_node")).isEqualTo("7");

        update("{}", "{'cluster.*':null}");
        assertThat(current().get("cluster.max_shards_per_node")).isEqualTo("5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'no.such':1}                                          | not recognized
            {'script.cache.max_size':1}                            | not dynamically updateable
            {'cluster.max_shards_per_node':0}                      | cluster.max_shards_per_node
            {'cluster.routing.allocation.disk.watermark.low':'99%'} | watermark
            """)
    void aBadSettingFailsTheWholeChange(String temporary, String reason) {
        assertThatThrownBy(() -> update("{'cluster.metadata.owner':'me'}", temporary))
                .hasMessageContaining(reason);
        assertThat(current()).isEqualTo(Settings.EMPTY);
    }

    @Test
    void aReadOnlyClusterTakesOnlyChangesOfItsBlocks() {
        update("{'cluster.blocks.read_only':true}", "{}");

        assertThatThrownBy(() -> update("{'cluster.metadata.owner':'me'}", "{}"))
                .hasMessageContaining("FORBIDDEN/6");
        update("{'cluster.blocks.*':null}", "{}");
        assertThat(current()).isEqualTo(Settings.EMPTY);
    }
}
