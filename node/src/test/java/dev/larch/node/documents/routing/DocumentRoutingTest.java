package dev.larch.node.documents.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DocumentRoutingTest {
    private static DocumentRouting routing(int shards, int partitionSize) {
        Settings settings =
                Settings.of(Map.of("index.number_of_shards", shards, "index.routing_partition_size", partitionSize));
        return new DocumentRouting(IndexMetadata.of("test", "uuid", settings, JsonObject.EMPTY));
    }

    @ParameterizedTest
    @CsvSource({"1,1", "5,1", "6,2", "12,5"})
    void aSearchByRoutingVisitsEveryShardThatAWriteMayPick(int shards, int partitionSize) {
        DocumentRouting routing = routing(shards, partitionSize);
        for (int user = 0; user < 20; user++) {
            String value = "user-" + user;
            Set<Integer> written = IntStream.range(0, 200)
                    .mapToObj(id -> routing.shardNumber("id" + id, value))
                    .collect(Collectors.toSet());
            assertThat(routing.shardNumbers(List.of(value))).containsExactlyInAnyOrderElementsOf(written);
        }
    }

    @Test
    void aDocumentOfASplitIndexGoesToAChildOfItsShard() {
        for (int id = 0; id < 200; id++) {
            assertThat(routing(10, 1).shardNumber("id" + id, null) / 2)
                    .isEqualTo(routing(5, 1).shardNumber("id" + id, null));
        }
    }

    /** The shards are those that Elasticsearch 7.10.2 reports for these values. */
    @ParameterizedTest
    @CsvSource({"中文,2,3", "a,1,0", "user-17,4,5", "0,3,3", "🌲,3,3", "abcdefghijk,4,1"})
    void picksTheShardThatElasticsearchPicks(String value, int ofFive, int ofSixInPartitions) {
        assertThat(routing(5, 1).shardNumber(value, null)).isEqualTo(ofFive);
        assertThat(routing(5, 1).shardNumber("any id", value)).isEqualTo(ofFive);
        assertThat(routing(6, 2).shardNumbers(List.of(value))).containsExactly(ofSixInPartitions);
    }
}
