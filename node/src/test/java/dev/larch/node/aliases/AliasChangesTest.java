package dev.larch.node.aliases;

import static dev.larch.node.fixtures.States.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Graveyard;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.node.fixtures.LoneNode;
import dev.larch.node.names.NameTable;
import dev.larch.node.names.Named;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AliasChangesTest {
    @RegisterExtension
    private final LoneNode lone = new LoneNode();

    @BeforeEach
    void createIndices() {
        lone.create("old", "{'aliases':{'live':{'is_write_index':true}}}");
        lone.create("new", "{'mappings':{'properties':{'size':{'type':'long'}}}}");
    }

    private void change(String actions) {
        lone.node()
                .aliases()
                .change(AliasAction.parseAll(json("{'actions':[" + actions + "]}")), ChangeTimeouts.DEFAULT);
    }

    @Test
    void theWriteIndexMovesInOneStepWhateverTheOrder() {
        change("{'add':{'index':'new', 'alias':'live', 'is_write_index':true}},"
                + "{'add':{'index':'old', 'alias':'live', 'is_write_index':false}}");

        assertThat(lone.node().names().indexForWrite("live").name()).isEqualTo("new");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'add':{'index':'new', 'alias':'live', 'is_write_index':true}}        | more than one write index
            {'add':{'index':'new', 'alias':'old'}}                                | an index exists with the same name
            {'add':{'index':'new', 'alias':'a b'}}                                | Invalid alias name
            {'add':{'index':'new', 'alias':'a', 'routing':'1,2'}}                 | several index routing values
            {'add':{'index':'new', 'alias':'a', 'filter':{'term':{'size':'big'}}}} | failed to parse filter
            {'add':{'index':'live', 'alias':'a'}}                                 | matches an alias
            {'add':{'index':'none*', 'alias':'a'}}                                | no such index
            {'remove':{'index':'new', 'alias':'live', 'must_exist':true}}         | required alias [live] does not exist
            {'remove_index':{'index':'old'}}                                      | no such index [old]
            """)
    void oneBadStepUndoesTheOthers(String step, String reason) {
        Map<String, IndexMetadata> before = lone.node().names().state().indices();

        assertThatThrownBy(() -> change("{'add':{'index':'old', 'alias':'fine'}}," + step))
                .hasMessageContaining(reason);
        assertThat(lone.node().names().state().indices()).isEqualTo(before);
    }

    @Test
    void anAliasCanTakeTheNameOfTheIndexThatItReplaces() {
        String uuid = lone.index("old").uuid();
        change("{'add':{'index':'new', 'alias':'old'}}, {'remove_index':{'index':'old'}}");

        ClusterState state = lone.node().names().state();
        assertThat(new NameTable(state).find("old")).isEqualTo(new Named.Alias("old", List.of(lone.index("new"))));
        assertThat(Graveyard.has(state, uuid)).isTrue();
    }

    @Test
    void aRemovalSeesWhatEarlierStepsAdd() {
        change(
                "{'add':{'index':'new', 'aliases':['a1', 'a2', '<b-{now/d}>']}}, {'remove':{'index':'*', 'alias':'a*'}}");

        assertThat(lone.index("new").aliases()).containsOnlyKeys("b-2024.03.22");
        assertThat(lone.index("old").aliases()).containsOnlyKeys("live");
    }

    @Test
    void removingNothingFailsUnlessTheRequestAllowsIt() {
        assertThatThrownBy(() -> change("{'remove':{'index':'new', 'alias':'live'}}"))
                .hasMessage("aliases [live] missing");
        assertThatCode(() -> change("{'remove':{'index':'new', 'alias':'live', 'must_exist':false}}"))
                .doesNotThrowAnyException();
    }
}
