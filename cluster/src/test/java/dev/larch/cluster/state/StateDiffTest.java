package dev.larch.cluster.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import org.junit.jupiter.api.Test;

class StateDiffTest {
    /** Data folders hold this form, so it must stay readable. */
    private static final String FORMAT_ONE = """
            {"format":1,"version":7,"cluster_uuid":"cluster","persistent":{"a.b":"c"},
             "nodes":{"n1":{"ephemeral_id":"e1","name":"one","host":"h","transport_address":"h:1","roles":["data"],"attributes":{"zone":"z"}}},
             "indices":{"logs":{"uuid":"u1","settings":{"index.number_of_shards":"1"},"mappings":{"_doc":{}},
               "aliases":{"all":{"index_routing":"r","is_write_index":true}},"shards":1,"routing_shards":1024,"closed":false,"rollovers":{},
               "settings_version":1,"mapping_version":2,"aliases_version":3}},
             "routing":{"logs":{"shards":[{"term":4,"generation":0,"copies":[{"id":"a1","node":"n1","primary":true,"state":"started"},
               {"id":"","primary":false,"state":"unassigned",
                "unassigned":{"reason":"node_left","at":5,"failures":0,"last_node":"n2","delayed":true,"refused":false}}],
               "witness":"n3","in_sync":["n1","n2"],"source":"existing_store","source_details":{},"group":{"id":"g","voters":["n1","n2","n3"]}}]}},
             "sections":{"pipelines":{"clean":{"processors":[]}}}}
            """;

    private final ClusterState state = new StateDiff(JsonText.parseObject(FORMAT_ONE)).applyTo(ClusterState.EMPTY);

    @Test
    void theFirstFormatIsReadAndWrittenWhole() {
        assertThat(state.requireIndex("logs").aliases().get("all").isWriteIndex())
                .isTrue();
        assertThat(state.routingOf("logs").shard(0).primaryTerm()).isEqualTo(4);
        assertThat(StateDiff.whole(state).json()).isEqualTo(JsonText.parseObject(FORMAT_ONE));
    }

    @Test
    void aDiffHoldsOnlyWhatChangedAndLeavesTheRestIdentical() {
        ClusterState after = state.withEntry("pipelines", "clean", null)
                .withEntry("scripts", "one", JsonObject.EMPTY)
                .withVersion(8);
        StateDiff diff = StateDiff.between(state, after);
        assertThat(diff.json().keys()).containsExactly("format", "version", "sections");
        assertThat(diff.applyTo(state)).isEqualTo(after);
        assertThat(diff.applyTo(state).indices()).isSameAs(state.indices());
        assertThat(StateDiff.between(state, state.withVersion(8)).isEmpty()).isTrue();
    }

    @Test
    void anotherFormatIsRefused() {
        assertThatThrownBy(() -> new StateDiff(JsonObject.of("format", 2)).applyTo(state))
                .hasMessageContaining("format [2]");
    }

    @Test
    void whatCouldNotBeReadBackIsRefused() {
        JsonObject deep = JsonText.parseObject("{\"a\":".repeat(249) + "1" + "}".repeat(249));
        assertThatThrownBy(() -> StateDiff.between(state, state.withEntry("pipelines", "deep", deep)))
                .hasMessageContaining("nested too deeply");
    }
}
