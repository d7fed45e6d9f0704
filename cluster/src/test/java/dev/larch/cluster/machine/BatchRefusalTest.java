package dev.larch.cluster.machine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.index.shard.indexing.ShardResources;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BatchRefusalTest {

    private static final int DOCUMENTS = 40;
    private static final JsonObject MAPPINGS = JsonText.parseObject("""
            {"_doc": {"properties": {
              "n": {"type": "long"},
              "tag": {"type": "text", "analyzer": "keyword"},
              "other": {"type": "text", "analyzer": "keyword"}}}}""");

    private final ManualClock clock = new ManualClock();

    @ParameterizedTest
    @ValueSource(ints = {0, 17, DOCUMENTS - 1})
    void aDocumentThatLuceneRefusesKeepsItsOldVersionAndSparesTheRest(int refused, @TempDir Path folder)
            throws IOException {
        try (ThreadPools pools = new ThreadPools(Settings.EMPTY);
                LoggedShard subject =
                        new LoggedShard(folder, new ShardResources(Settings.EMPTY, pools, clock), MAPPINGS, 1)) {
            Map<String, String> expected = new HashMap<>();
            for (String round : List.of("first", "second", "third")) {
                List<DocumentWrite> writes = new ArrayList<>();
                for (int number = 0; number < DOCUMENTS; number++) {
                    boolean bad = number == refused && round.equals("second");
                    String source = "{\"n\":%d,\"tag\":\"%s\",\"other\":\"a\"}"
                            .formatted(number, bad ? "x".repeat(40_000) : round);
                    writes.add(LoggedShard.index("id" + number, source));
                    if (!bad) {
                        expected.put("id" + number, source);
                    }
                }
                List<WriteResult> results = subject.append(writes);
                assertThat(results)
                        .filteredOn(result -> result.failure() != null)
                        .hasSize(round.equals("second") ? 1 : 0);
                subject.shard.refresh();
                assertThat(subject.search(clock.millis())).isEqualTo(expected);
                subject.shard.forceMerge(1, false);
                subject.shard.refresh();
                assertThat(subject.search(clock.millis())).isEqualTo(expected);
            }
        }
    }
}
