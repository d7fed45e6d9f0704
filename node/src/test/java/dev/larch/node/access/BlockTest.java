package dev.larch.node.access;

import static dev.larch.node.fixtures.States.index;
import static dev.larch.node.fixtures.States.settings;
import static dev.larch.node.fixtures.States.stateOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockTest {
    private static List<String> forbidden(ClusterState state) {
        return Arrays.stream(IndexAccess.values())
                .filter(access -> refusal(state, access) != null)
                .map(Scalars::nameOf)
                .toList();
    }

    private static LarchException refusal(ClusterState state, IndexAccess access) {
        try {
            Block.check(state, List.copyOf(state.indices().values()), access);
            return null;
        } catch (LarchException refused) {
            return refused;
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            read                   | read
            write                  | write
            read_only              | write,metadata_write,delete
            metadata               | metadata_read,metadata_write,delete
            read_only_allow_delete | write,metadata_write
            """)
    void aBlockOfAnIndexNeverForbidsItsOwnRemoval(String block, String expected) {
        ClusterState state = stateOf(index("free"), index("held", "{'index.blocks." + block + "':true}", "{}"));

        assertThat(forbidden(state)).isEqualTo(Scalars.splitCommas(expected));
    }

    @Test
    void aTransientSettingOfTheClusterOverridesThePersistentOne() {
        Settings blocked = settings("{'cluster.blocks.read_only':true}");

        assertThat(forbidden(ClusterState.EMPTY.withSettings(blocked, Settings.EMPTY)))
                .containsExactly("write", "metadata_write", "delete", "unblock");
        assertThat(forbidden(ClusterState.EMPTY.withSettings(blocked, settings("{'cluster.blocks.read_only':false}"))))
                .isEmpty();
    }

    @Test
    void aClientIsToldToRetryOnlyIfAFullDiskIsTheOnlyCause() {
        IndexMetadata full = index("logs", "{'index.blocks.read_only_allow_delete':true}", "{}");
        IndexMetadata both = full.withSettings(full.settings().with("index.blocks.write", true));

        assertThat(refusal(stateOf(full), IndexAccess.WRITE).status()).isEqualTo(429);
        assertThat(refusal(stateOf(both), IndexAccess.WRITE).status()).isEqualTo(403);
        assertThat(refusal(stateOf(both), IndexAccess.WRITE).reason())
                .startsWith("index [logs] blocked by: [FORBIDDEN/8/index write (api), TOO_MANY_REQUESTS/12/");
    }
}
