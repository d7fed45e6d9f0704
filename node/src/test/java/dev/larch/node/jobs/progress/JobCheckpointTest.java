package dev.larch.node.jobs.progress;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import org.junit.jupiter.api.Test;

class JobCheckpointTest {
    @Test
    void theStoredFormStaysAsItWasReleased() {
        JsonObject stored = JsonText.parseObject("""
                {"format": 1, "query_millis": 5,
                 "shards": [{"index": "a", "uuid": "u", "shard": 2, "filters": [{"term": {"n": 1}}], "mark": 16}],
                 "slices": [{"tally": {"updated": 1, "created": 2, "deleted": 3, "batches": 4, "version_conflicts": 5,
                                       "noops": 6, "bulk_retries": 7, "search_retries": 8, "throttled_nanos": 9,
                                       "seen": 17, "total": 20},
                             "places": [[12, 3]], "quota": 50}],
                 "destinations": {"alias": "", "copy": "v"}}""");
        assertThat(JsonText.text(JobCheckpoint.fromJson(stored).toJson())).isEqualTo(JsonText.text(stored));
    }

    @Test
    void aLaterFormatIsRefused() {
        assertThatThrownBy(() -> JobCheckpoint.fromJson(JsonObject.of("format", 2)))
                .hasMessageContaining("newer version");
    }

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
