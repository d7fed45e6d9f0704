package dev.larch.search.shard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.search.request.SearchRequest;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class SlowSearchLogTest {
    private static final ShardId SHARD = new ShardId("books", "uuid", 0);
    private static final Settings THRESHOLDS = Settings.of(Map.of(
            "index.search.slowlog.threshold.query.warn", "1s", "index.search.slowlog.threshold.query.debug", "10ms"));

    @Test
    void logsAtTheGravestThresholdThatWasPassed() {
        assertThat(message(SlowSearchLog.QUERY, 5, THRESHOLDS)).isNull();
        assertThat(message(SlowSearchLog.QUERY, 20, THRESHOLDS))
                .startsWith("[DEBUG]")
                .contains("took_millis[20]");
        assertThat(message(SlowSearchLog.QUERY, 2000, THRESHOLDS)).startsWith("[WARN]");
        assertThat(message(SlowSearchLog.FETCH, 2000, THRESHOLDS)).isNull();
    }

    @Test
    void theLevelSilencesMilderThresholds() {
        assertThat(message(SlowSearchLog.QUERY, 20, THRESHOLDS.with("index.search.slowlog.level", "info")))
                .isNull();
    }

    @Test
    void aRequestCannotAddLinesToTheLog() {
        assertThat(message(SlowSearchLog.QUERY, 20, THRESHOLDS))
                .contains("two\\nlines")
                .doesNotContain("\n");
    }

    private static String message(SlowSearchLog log, long millis, Settings settings) {
        SearchRequest request = SearchRequest.parse(JsonObject.of("stats", "two\nlines"));
        return log.message(TimeUnit.MILLISECONDS.toNanos(millis), SHARD, settings, request);
    }
}
