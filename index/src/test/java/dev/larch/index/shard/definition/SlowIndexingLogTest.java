package dev.larch.index.shard.definition;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.settings.Settings;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import java.time.Duration;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;

class SlowIndexingLogTest {
    private static final ShardId SHARD = new ShardId("logs", "uuid", 0);

    @Test
    void writesOneLineAtTheGravestLevelThatADocumentReaches() {
        Settings settings = Settings.of(
                        Map.of("threshold.index.warn", "1s", "threshold.index.info", "10ms", "source", 9))
                .prefixed("index.indexing.slowlog.");
        SlowIndexingLog log = SlowIndexingLog.of(SHARD, settings);
        DocumentWrite write = new DocumentWrite(
                WriteKind.INDEX,
                "_doc",
                "a\nb",
                false,
                null,
                WriteCondition.NONE,
                DocumentExtras.NONE,
                new BytesRef("{\n\"text\": \"long\"}"));
        assertThat(log.describe(Duration.ofMillis(10), write)).isNull();
        assertThat(log.describe(Duration.ofMillis(20), write))
                .isEqualTo(
                        "[INFO] [logs][0] took[20ms], took_millis[20], id[\"a\\nb\"], routing[null], source[{\"text\":\"]");
        assertThat(log.describe(Duration.ofSeconds(2), write)).startsWith("[WARN]");
        assertThat(SlowIndexingLog.of(SHARD, Settings.EMPTY)).isNull();
    }
}
