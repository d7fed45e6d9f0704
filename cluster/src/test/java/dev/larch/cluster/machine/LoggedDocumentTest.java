package dev.larch.cluster.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.documents.IdLookup;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteBatch;
import dev.larch.index.shard.indexing.ShardResources;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the log holds is applied whatever the limits are by then: an older release had none, and settings change. */
class LoggedDocumentTest {
    private static final JsonObject MAPPINGS = JsonText.parseObject("""
            {"_doc": {"properties": {
                "words": {"type": "text"},
                "slow": {"type": "text", "analyzer": "slow"},
                "deep": {"type": "text", "analyzer": "deep"},
                "normalized": {"type": "keyword", "normalizer": "deep"},
                "parts": {"type": "nested"}}}}""");
    private static final Settings SETTINGS = Settings.from(JsonText.parseObject("""
            {"index": {"mapping": {"document_steps.limit": 0, "nested_objects.limit": 1}, "analysis": {
                "char_filter": {"deep": {"type": "pattern_replace", "pattern": "(a|b)*c", "replacement": "d"}},
                "normalizer": {"deep": {"char_filter": "deep"}},
                "analyzer": {
                    "slow": {"type": "pattern", "pattern": "a*b"},
                    "deep": {"type": "pattern", "pattern": "(a|b)*c"}}}}}"""));

    static Stream<Arguments> sources() {
        String words = IntStream.range(0, 20_000).mapToObj("w%d"::formatted).collect(Collectors.joining(" "));
        String deep = "ab".repeat(17_000) + "c";
        return Stream.of(
                Arguments.of("of heap", "{\"words\": \"" + words + "\"}"),
                Arguments.of("steps", "{\"slow\": \"" + "a".repeat(3000) + "\"}"),
                Arguments.of("repeats a group", "{\"deep\": \"" + deep + "\"}"),
                Arguments.of("repeats a group", "{\"normalized\": \"" + deep + "\"}"),
                Arguments.of("nested documents", "{\"parts\": [{}, {}]}"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("sources")
    void aDocumentThatWouldBeRefusedTodayIsReplayed(String refusal, String source, @TempDir Path folder) {
        IndexSchema schema = IndexSchema.of("test", "uuid", SETTINGS, MAPPINGS, folder);
        Settings small = Settings.of(Map.of("indices.memory.document_limit", "1mb"));
        DocumentWrite heavy = LoggedShard.index("heavy", source);
        List<DocumentWrite> writes =
                List.of(LoggedShard.index("before", "{}"), heavy, LoggedShard.index("after", "{}"));
        byte[] entry = ShardEntryFormat.encode(new WriteBatch(0, 0, 1, MAPPINGS, writes, null));
        try (ThreadPools pools = new ThreadPools(Settings.EMPTY);
                Shard shard = Shard.open(
                        new ShardId("test", "uuid", 0),
                        folder,
                        schema,
                        1,
                        new ShardResources(small, pools, Clock.systemUTC()))) {
            assertThatThrownBy(() -> heavy.admit(schema, shard.documentRoom())).hasMessageContaining(refusal);

            assertThat(shard.sequence(1, 1, ShardEntryFormat.decode(entry)).get())
                    .allMatch(result -> result.failure() == null);
            shard.refresh();
            assertThat(writes).allMatch(write -> shard.get(IdLookup.latest("_doc", write.id())) != null);
        }
    }
}
