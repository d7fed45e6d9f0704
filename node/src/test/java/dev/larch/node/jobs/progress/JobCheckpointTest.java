package dev.larch.node.jobs.progress;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonText;
import org.junit.jupiter.api.Test;

class JobCheckpointTest {
    @Test
    void leavingShardsOutKeepsEachPlaceWithItsShard() {
        JobCheckpoint stored = JobCheckpoint.fromJson(JsonText.parseObject("""
                {"format": 1, "query_millis": 5,
                 "shards": [{"index": "a", "uuid": "u", "shard": 0, "mark": 16}, {"index": "a", "uuid": "u", "shard": 1, "mark": 20}],
                 "slices": [{"tally": {"deleted": 2}, "places": [[1, 15], [-1, 21]]}]}"""));
        JobCheckpoint kept = stored.keeping(shard -> shard.id().number() == 1);
        assertThat(kept.shards()).extracting(SourceShard::mark).containsExactly(20L);
        assertThat(kept.slices().getFirst().places()).containsExactly(new Place(-1, 21));
        assertThat(kept.slices().getFirst().tally().get(Counter.DELETED)).isEqualTo(2);
    }
}
