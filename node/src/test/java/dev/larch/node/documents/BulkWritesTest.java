package dev.larch.node.documents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.Fabric;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.node.Node;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.documents.write.BulkItem;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.RefreshPolicy;
import dev.larch.node.documents.write.UpdateSpec;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.script.ScriptSource;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Routing, stretches and updates, on a node that has no server. */
class BulkWritesTest {
    private static Node node;

    @BeforeAll
    static void open(@TempDir Path folder) {
        node = Node.open(
                Settings.EMPTY,
                new SettingCatalog(Node.SETTINGS),
                folder.resolve("data"),
                folder,
                Surroundings.system(Clock.systemUTC()),
                Fabric.REAL);
        node.start();
    }

    @AfterAll
    static void close() {
        node.close();
    }

    private static JsonObject json(String text) {
        return JsonText.parseObject(text.replace('\'', '"'));
    }

    private static void create(String name, String body) {
        IndexDefinition definition = IndexDefinition.read(json(body).fields(name), false);
        RequestScope.ofNode()
                .run(() -> node.indices()
                        .create(
                                node.indices().newIndex(name, definition, Settings.EMPTY),
                                ActiveShardCount.DEFAULT,
                                ChangeTimeouts.DEFAULT));
    }

    private static WriteRequest index(String index, String id, String source) {
        return WriteRequest.index(index, id, JsonText.bytes(json(source)));
    }

    private static WriteRequest delete(String index, String id) {
        return WriteRequest.delete(index, "_doc", id, null, WriteCondition.NONE);
    }

    private static WriteRequest update(String index, String id, UpdateSpec spec) {
        return new WriteRequest(
                WriteAction.UPDATE,
                index,
                "_doc",
                id,
                null,
                WriteCondition.NONE,
                WriteRequest.NO_SOURCE,
                WriteDetails.NONE.withUpdate(spec));
    }

    private static UpdateSpec merging(String fields) {
        return new UpdateSpec(json(fields), null, null, false, false, true, 0, null);
    }

    private static UpdateSpec scripted(String script, String upsert) {
        return new UpdateSpec(
                null, ScriptSource.painless(script), upsert == null ? null : json(upsert), false, false, true, 0, null);
    }

    private static List<BulkItem> bulk(BulkOptions options, List<WriteRequest> writes) {
        return RequestScope.ofNode().call(() -> node.documents().bulk(writes, options));
    }

    private static List<BulkItem> bulk(WriteRequest... writes) {
        return bulk(BulkOptions.DEFAULT, List.of(writes));
    }

    private static JsonObject source(String index, String id) {
        return JsonText.parseObject(RequestScope.ofNode()
                .call(() -> node.documents().get(GetRequest.of(index, null, id, null)))
                .source());
    }

    private static BulkOptions options(Set<String> neverCreated, Settings indexDefaults) {
        return new BulkOptions(
                RefreshPolicy.NONE,
                Duration.ofMinutes(1),
                ActiveShardCount.DEFAULT,
                neverCreated,
                false,
                indexDefaults);
    }

    @Test
    void eachWriteHasItsOwnResultInItsPlace() {
        create("mixed", "{'settings': {'number_of_shards': 3}, 'mappings': {'properties': {'n': {'type': 'long'}}}}");
        List<BulkItem> items = bulk(
                index("mixed", "1", "{'n': 1}"),
                index("mixed", "2", "{'n': 'text'}"),
                index("BAD", "3", "{}"),
                index("mixed", "", "{}"),
                update("mixed", "5", merging("{'n': 2}")),
                delete("mixed", "6"),
                index("mixed", "7", "{'other': 1}"));
        assertThat(items).extracting(BulkItem::id).containsExactly("1", "2", "3", "", "5", "6", "7");
        assertThat(items).extracting(BulkItem::status).containsExactly(201, 400, 400, 400, 404, 404, 201);
    }

    @Test
    void writesToOneDocumentKeepTheirOrderUnderTwoNames() {
        create("named", "{'settings': {'number_of_shards': 2}, 'aliases': {'nickname': {}}}");
        List<BulkItem> items = bulk(
                index("named", "1", "{'n': 1}"), index("nickname", "1", "{'n': 2}"), index("named", "1", "{'n': 3}"));
        assertThat(items).extracting(item -> item.result().version()).containsExactly(1L, 2L, 3L);
        assertThat(items).extracting(BulkItem::index).containsOnly("named");
        assertThat(source("named", "1")).isEqualTo(json("{'n': 3}"));
    }

    @Test
    void anUpdateReadsWhatCameBeforeItInTheRequest() {
        UpdateSpec increment = scripted("ctx._source.n += 1", "{'n': 10}");
        List<BulkItem> items = bulk(
                update("counters", "1", increment),
                update("counters", "1", increment),
                update("counters", "1", merging("{'n': 11}")),
                update("counters", "1", scripted("ctx.op = 'delete'", null)),
                update("counters", "1", merging("{'n': 0}")),
                index("counters", "1", "{'n': 20}"),
                update("counters", "1", merging("{'added': true}")),
                update("counters", "1", increment));
        assertThat(items)
                .extracting(item -> item.result().outcome())
                .containsExactly(
                        WriteOutcome.CREATED,
                        WriteOutcome.UPDATED,
                        WriteOutcome.NOOP,
                        WriteOutcome.DELETED,
                        WriteOutcome.FAILED,
                        WriteOutcome.CREATED,
                        WriteOutcome.UPDATED,
                        WriteOutcome.UPDATED);
        assertThat(source("counters", "1")).isEqualTo(json("{'n': 21, 'added': true}"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ctx._source.self = ctx._source | Iterable object is self-referencing itself
            ctx._source.none.size()        | failed to execute script
            ctx._source.                   | failed to execute script
            """)
    void aScriptsFailureIsToldFromADocumentThatCannotBeWritten(String script, String reason) {
        List<BulkItem> items = bulk(index("scripts", "1", "{}"), update("scripts", "1", scripted(script, null)));
        assertThat(items.getLast().failure().reason()).isEqualTo(reason);
    }

    @Test
    void aRequestLongerThanOneLogEntryKeepsItsOrderAcrossNewFields() {
        List<WriteRequest> writes = IntStream.range(0, 5000)
                .mapToObj(number -> index("long", null, "{'field" + number / 1000 + "': 1}"))
                .toList();
        List<BulkItem> items = bulk(BulkOptions.DEFAULT, writes);
        assertThat(items.stream().map(item -> item.result().seqNo()).toList())
                .isEqualTo(LongStream.range(0, 5000).boxed().toList());
        assertThat(items.stream().map(BulkItem::id).collect(Collectors.toSet())).hasSize(5000);
    }

    @Test
    void aDeleteCreatesNoIndexButALaterWriteOfTheRequestDoes() {
        List<BulkItem> items = bulk(delete("late", "1"), index("late", "1", "{}"), delete("late", "1"));
        assertThat(items.getFirst().failure().is(ErrorCode.INDEX_NOT_FOUND)).isTrue();
        assertThat(items).extracting(BulkItem::status).containsExactly(404, 201, 200);
    }

    @Test
    void theOptionsSayWhichIndicesAreCreatedAndHow() {
        BulkOptions options = options(Set.of("gone"), Settings.of(Map.of("index.number_of_shards", 2)));
        List<BulkItem> items = bulk(options, List.of(index("gone", "1", "{}"), index("fresh", "1", "{}")));
        assertThat(items).extracting(BulkItem::status).containsExactly(404, 201);
        assertThat(node.names().state().index("gone")).isNull();
        assertThat(node.names().state().index("fresh").numberOfShards()).isEqualTo(2);
    }
}
