package dev.larch.node.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.RequestMemory;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.node.search.shards.SearchCalls.Ask;
import dev.larch.node.search.shards.SearchCalls.Fetch;
import dev.larch.node.search.shards.SearchCalls.Search;
import dev.larch.script.ScriptEngine;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Total;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.CanMatchQuestion;
import dev.larch.search.shard.Findings;
import dev.larch.search.shard.TermCensusQuestion;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SearchRunTest {
    private static final String TERMS = "'aggs': {'numbers': {'terms': {'field': 'number', 'size': 1}}}";

    private final ThreadPools pools = new ThreadPools(Settings.EMPTY);
    private final FakeShards shards = new FakeShards(7);
    private MemoryBreaker breaker = MemoryBreaker.unlimited();
    private SearchType type = SearchType.QUERY_THEN_FETCH;
    private int batchSize = 512;
    private int atOnce = 7;
    private Integer preFilterSize;
    private boolean allowPartial = true;

    @AfterEach
    void nothingIsLeftHeld() {
        pools.close();
        assertThat(shards.held).isEmpty();
        assertThat(breaker.used()).isZero();
    }

    private SearchResponse search(String body) {
        SearchRequest request = SearchRequest.parse(JsonText.parseObject(body.replace('\'', '"')));
        SearchOptions options = new SearchOptions(
                List.of(), List.of(), null, type, null, null, null, batchSize, 5, preFilterSize, false);
        FanOut fanOut = new FanOut(pools, false);
        ScriptEngine noScripts = (_, _) -> {
            throw new AssertionError("no script is expected");
        };
        SearchRun run = new SearchRun(
                request,
                options,
                shards.targets(request),
                new ShardRounds(fanOut, shards, atOnce, batchSize),
                new ResultMerger(new NodeCalls("this", pools, shards), fanOut),
                request.aggregations() == null
                        ? null
                        : new AggregationMerger(request.aggregations(), breaker, noScripts, 10),
                new MigrationWatch());
        return RequestScope.ofNode()
                .call(() ->
                        RequestMemory.step(breaker, "<test>", () -> run.run(0, allowPartial, page -> page, () -> 1)));
    }

    private static List<String> ids(SearchResponse response) {
        return response.hits().hits().stream().map(Hit::id).toList();
    }

    private static String aggregations(SearchResponse response) {
        return new String(JsonText.bytes(out -> response.aggregations().writeTo(out, false)), StandardCharsets.UTF_8);
    }

    /** The figures are those of Elasticsearch 7.10 for seven shards. */
    @ParameterizedTest
    @CsvSource({"2, 6", "3, 3", "4, 2", "6, 2", "7, 1", "8, 1"})
    void reducePhasesCountTheMergesThatHappen(int size, int phases) {
        batchSize = size;
        assertThat(search("{}").reducePhases()).isEqualTo(phases);
        SearchResponse aggregated = search("{'size': 0, " + TERMS + "}");
        assertThat(aggregated.reducePhases()).isEqualTo(phases);
        assertThat(aggregations(aggregated)).contains("\"sum_other_doc_count\":6993", "{\"key\":0,\"doc_count\":7}");
        assertThat(search("{'size': 0}").reducePhases()).isOne();
    }

    @Test
    void shardsThatFailOrAreSkippedTakeNoPlaceInABatch() {
        batchSize = 2;
        preFilterSize = 1;
        shards.matchless.add(1);
        shards.failingQueries.put(4, ErrorCode.IO.error("broken"));
        SearchResponse response = search("{}");
        assertThat(response.reducePhases()).isEqualTo(4);
        assertThat(response.shards().skipped()).isOne();
        assertThat(response.shards().failures()).hasSize(1);
    }

    @Test
    void whatIsMergedLeavesTheBreaker() {
        breaker = new MemoryBreaker("request", () -> 5 * FakeShards.AGGREGATION_BYTES);
        atOnce = 1;
        assertThatThrownBy(() -> search("{" + TERMS + "}")).hasMessageContaining("Data too large");
        assertThat(shards.held).isEmpty();

        batchSize = 2;
        List<Long> used = new ArrayList<>();
        shards.onSearch = _ -> used.add(breaker.used());
        assertThat(aggregations(search("{" + TERMS + "}"))).contains("\"doc_count\":7");
        assertThat(used.subList(3, 7))
                .allSatisfy(bytes ->
                        assertThat(bytes).isBetween(FakeShards.AGGREGATION_BYTES, 2 * FakeShards.AGGREGATION_BYTES));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 512})
    void aPageIsTheSameWhicheverShardAnswersFirst(int size) {
        batchSize = size;
        List<CompletableFuture<Boolean>> searched =
                Stream.generate(CompletableFuture<Boolean>::new).limit(7).toList();
        shards.onSearch = number -> {
            if (number < 6) {
                searched.get(number + 1).join();
            }
            searched.get(number).complete(true);
        };
        SearchResponse response = search("{'from': 5, 'size': 4}");
        assertThat(ids(response)).containsExactly("5/0", "6/0", "0/1", "1/1");
        assertThat(response.hits().total()).isEqualTo(new Total(21, true));
        assertThat(shards.calls(Fetch.class)).extracting(Fetch::heldAs).containsExactlyInAnyOrder("0", "1", "5", "6");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 512})
    void pagesEndWhereTheMatchesDoAndGroupsComeOnce(int size) {
        batchSize = size;
        assertThat(ids(search("{'from': 19, 'size': 5}"))).containsExactly("5/2", "6/2");
        assertThat(ids(search("{'from': 21}"))).isEmpty();
        assertThat(ids(search("{'from': 1, 'collapse': {'field': 'group'}}"))).containsExactly("0/1", "0/2");
    }

    @Test
    void failuresAreListedInTheOrderOfTheirShards() {
        shards.failingQueries.put(5, ErrorCode.IO.error("broken"));
        shards.failingQueries.put(1, LarchException.illegalArgument("wrong"));
        shards.failingFetches.put(2, ErrorCode.SEARCH_CONTEXT_MISSING.error("gone"));
        SearchResponse response = search("{'size': 3}");
        assertThat(ids(response)).containsExactly("0/0", "3/0");
        assertThat(response.shards().failures())
                .extracting(failure ->
                        failure.shard().number() + ": " + failure.reason().status())
                .containsExactly("1: 400", "5: 500", "2: 503");
    }

    @Test
    void aSearchFailsIfAllShardsDoOrIfItMayNotBePartial() {
        shards.failingQueries.put(3, ErrorCode.IO.error("broken"));
        allowPartial = false;
        assertThatThrownBy(() -> search("{}")).hasMessageContaining("Partial shards failure");

        allowPartial = true;
        IntStream.range(0, 7)
                .forEach(number -> shards.failingQueries.putIfAbsent(number, LarchException.illegalArgument("wrong")));
        assertThatThrownBy(() -> search("{}"))
                .hasMessageContaining("all shards failed")
                .isInstanceOfSatisfying(
                        LarchException.class,
                        failure -> assertThat(failure.status()).isEqualTo(500));
    }

    @Test
    void aShardThatLacksHeapFailsTheWholeSearch() {
        shards.failingQueries.put(3, ErrorCode.CIRCUIT_BREAKING.error("full"));
        assertThatThrownBy(() -> search("{}"))
                .isInstanceOfSatisfying(
                        LarchException.class,
                        failure -> assertThat(failure.status()).isEqualTo(429));
    }

    @Test
    void shardsUnderTwoMappingsAreNotMergedAndTheSearchRunsAgain() {
        batchSize = 2;
        shards.migrated.add(1);
        assertThat(search("{" + TERMS + "}")).isNull();
    }

    @Test
    void aSearchWithNoQuestionMakesNoFirstPhase() {
        search("{'size': 0}");
        assertThat(shards.calls).hasSize(7).hasOnlyElementsOfType(Search.class);
        assertThat(shards.calls(Search.class)).allMatch(call -> call.query().findings() == null);
    }

    @Test
    void questionsShareOneRoundAndOnlyWhatShardsNeedGoesOut() {
        type = SearchType.DFS_QUERY_THEN_FETCH;
        batchSize = 2;
        shards.matchless.addAll(Set.of(0, 6));
        shards.failingQueries.put(3, ErrorCode.IO.error("broken"));
        SearchResponse response = search("{'sort': 'number'}");
        assertThat(response.shards().skipped()).isEqualTo(2);
        assertThat(response.shards().failures()).hasSize(1);
        assertThat(shards.calls(Ask.class)).hasSize(7);
        assertThat(shards.calls(Search.class)).hasSize(5).allSatisfy(call -> {
            Findings findings = call.query().findings();
            assertThat(findings.answerTo(new TermCensusQuestion())
                            .fields()
                            .get("text")
                            .documents())
                    .isEqualTo(18);
            assertThat(findings.answerTo(new CanMatchQuestion())).isNull();
        });
    }

    @Test
    void aSortedSearchOfFewShardsSkipsWithoutARoundOfItsOwn() {
        shards.matchless.addAll(Set.of(0, 6));
        assertThat(search("{'sort': 'number'}").shards().skipped()).isEqualTo(2);
        assertThat(shards.calls(Ask.class)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneShardIsSearchedEvenIfNoneCanMatch(boolean inFirstPhase) {
        preFilterSize = inFirstPhase ? 1 : null;
        IntStream.range(0, 7).forEach(shards.matchless::add);
        SearchResponse response = search("{'sort': 'number', " + TERMS + "}");
        assertThat(response.shards().skipped()).isEqualTo(6);
        assertThat(aggregations(response)).contains("\"doc_count\":1}");
    }

    @Test
    void noShardIsSkippedForAnAggregationThatLooksBeyondTheMatches() {
        preFilterSize = 1;
        shards.matchless.add(2);
        String body = "{'aggs': {'numbers': {'terms': {'field': 'number', 'size': 1, 'min_doc_count': 0}}}}";
        assertThat(search(body).shards().skipped()).isZero();
    }
}
