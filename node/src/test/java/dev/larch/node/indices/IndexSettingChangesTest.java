package dev.larch.node.indices;

import static dev.larch.node.fixtures.States.index;
import static dev.larch.node.fixtures.States.settings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import dev.larch.node.access.Block;
import dev.larch.node.fixtures.LoneNode;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IndexSettingChangesTest {
    @RegisterExtension
    private final LoneNode lone = new LoneNode();

    private static IndexSelection select(String expressions) {
        return new IndexSelection(Scalars.splitCommas(expressions), IndexOptions.STRICT_EXPAND_OPEN_CLOSED);
    }

    private void update(String indices, String settings, boolean preserveExisting) {
        lone.node()
                .indexSettings()
                .update(select(indices), settings(settings), preserveExisting, ChangeTimeouts.DEFAULT);
    }

    private void close(String index) {
        lone.node().indexStates().close(select(index), ActiveShardCount.NONE, ChangeTimeouts.DEFAULT);
    }

    @Test
    void aStaticSettingChangesOnlyIfAllTheIndicesAreClosed() {
        lone.create("open");
        Settings created = lone.create("shut").settings();
        close("shut");
        String analyzer = "{'index.analysis.analyzer.mine.tokenizer':'keyword'}";

        assertThatThrownBy(() -> update("open,shut", analyzer, false)).hasMessageContaining("non dynamic settings");
        assertThat(lone.index("shut").settings()).isEqualTo(created);
        update("shut", analyzer, false);
        assertThat(lone.index("shut").settings().get("index.analysis.analyzer.mine.tokenizer"))
                .isEqualTo("keyword");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'index.number_of_shards':2}                       | not updateable
            {'index.uuid':'x'}                                 | private index setting
            {'index.no_such':1}                                | unknown setting
            {'index.number_of_replicas':-1}                    | index.number_of_replicas
            {'index.write.wait_for_active_shards':3}           | cannot be greater than number of shard copies
            {'index.analysis.analyzer.mine.tokenizer':'absent'} | absent
            {}                                                 | no settings to update
            """)
    void evenAClosedIndexRefuses(String settings, String reason) {
        Settings created = lone.create("shut").settings();
        close("shut");

        assertThatThrownBy(() -> update("shut", settings, false)).hasMessageContaining(reason);
        assertThat(lone.index("shut").settings()).isEqualTo(created);
    }

    @Test
    void aResetByPatternSparesWhatCannotChange() {
        Settings created = lone.create(
                        "logs", "{'settings':{'number_of_shards':2, 'number_of_replicas':0, 'refresh_interval':'5s'}}")
                .settings();
        update("logs", "{'index.*':null}", false);

        assertThat(lone.index("logs").settings())
                .isEqualTo(created.with("index.refresh_interval", null).with("index.number_of_replicas", 1));
    }

    @Test
    void existingValuesCanBePreserved() {
        lone.create("logs", "{'settings':{'refresh_interval':'5s'}}");
        update("logs", "{'index.refresh_interval':'9s', 'index.max_result_window':7}", true);

        assertThat(lone.index("logs").settings().get("index.refresh_interval")).isEqualTo("5s");
        assertThat(lone.index("logs").settings().get("index.max_result_window")).isEqualTo("7");
    }

    @Test
    void aReadOnlyIndexTakesOnlyAChangeThatNamesItsBlock() {
        lone.create("logs", "{'settings':{'blocks.read_only':true}}");

        assertThatThrownBy(() -> update("logs", "{'index.refresh_interval':'9s'}", false))
                .hasMessageContaining("FORBIDDEN/5");
        update("logs", "{'index.blocks.read_only':null}", false);
        assertThat(Block.READ_ONLY.isSetIn(lone.index("logs").settings())).isFalse();
    }

    @Test
    void theLimitOnShardsCountsAllTheIndicesOfAChange() {
        lone.node()
                .clusterAdmin()
                .settings()
                .update(settings("{'cluster.max_shards_per_node':5}"), Settings.EMPTY, ChangeTimeouts.DEFAULT);
        lone.create("first");
        lone.create("second");

        assertThatThrownBy(() -> update("*", "{'index.number_of_replicas':2}", false))
                .hasMessageContaining("[5]/[5]");
        assertThat(lone.index("first").numberOfReplicas()).isEqualTo(1);
    }
}
