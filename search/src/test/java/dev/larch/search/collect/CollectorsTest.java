package dev.larch.search.collect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.Cancellation;
import dev.larch.search.hits.Total;
import dev.larch.search.scan.Matching;
import dev.larch.search.scan.SearchBudget;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.SortedNumericDocValuesField;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.MultiDocValues;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.FieldDoc;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MatchAllDocsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.TermQuery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks each shortcut against what Lucene finds when it visits every match. */
class CollectorsTest {
    private static final int DOCUMENTS = 15_000;

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3, 4})
    void visitingBlocksBestFirstFindsWhatLuceneFinds(long seed) throws IOException {
        Random random = new Random(seed * 7919);
        try (RandomNumbersIndex index = new RandomNumbersIndex(random, DOCUMENTS)) {
            IndexSearcher searcher = index.searcher();
            for (int round = 0; round < 40; round++) {
                Query query = RandomNumbersIndex.someQuery(random);
                boolean descending = random.nextBoolean();
                int size = 1 + random.nextInt(random.nextBoolean() ? 10 : 3000);
                int countLimit = random.nextInt(-1, DOCUMENTS);
                assertThat(BlockOrderedSort.suits(searcher, "number", query)).isTrue();

                BlockOrderedSort sort = new BlockOrderedSort("number", descending, size);
                sort.run(searcher, searcher.rewrite(query), countLimit, SearchBudget.untimed());

                ScoreDoc[] expected = searcher.search(query, size, RandomNumbersIndex.byNumber(descending)).scoreDocs;
                assertThat(sort.ranks())
                        .isEqualTo(Arrays.stream(expected)
                                .map(found -> new Rank(found.doc, Float.NaN, List.of(((FieldDoc) found).fields), null))
                                .toList());
                assertThat(sort.total().upTo(countLimit))
                        .isEqualTo(new Total(searcher.count(query), true).upTo(countLimit));
            }
        }
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void collapsingKeepsTheFirstDocumentOfEachGroup(long seed) throws IOException {
        Random random = new Random(seed * 7919);
        try (RandomNumbersIndex index = new RandomNumbersIndex(random, 2000)) {
            IndexSearcher searcher = index.searcher();
            for (int round = 0; round < 20; round++) {
                Query query = searcher.rewrite(RandomNumbersIndex.someQuery(random));
                Sort sort = RandomNumbersIndex.byNumber(random.nextBoolean());
                int size = 1 + random.nextInt(50);

                CollapsingCollector collector = new CollapsingCollector(sort, size, CollectorsTest::groups);
                Matching.run(searcher, query, collector, SearchBudget.untimed());

                Map<Long, Integer> firstOfGroup = new LinkedHashMap<>();
                for (ScoreDoc found : searcher.search(query, 2000, sort).scoreDocs) {
                    NumericDocValues groups = MultiDocValues.getNumericValues(searcher.getIndexReader(), "group");
                    groups.advanceExact(found.doc);
                    firstOfGroup.putIfAbsent(groups.longValue(), found.doc);
                }
                assertThat(collector.ranks().stream().map(Rank::doc).toList())
                        .isEqualTo(firstOfGroup.values().stream().limit(size).toList());
            }
        }
    }

    @Test
    void aRangeMatchesTheSameFromTheSkipIndex() throws IOException {
        int rerouted = 0;
        for (int seed = 1; seed <= 4; seed++) {
            Random random = new Random(seed * 7919L);
            try (RandomNumbersIndex index = new RandomNumbersIndex(random, DOCUMENTS)) {
                IndexSearcher searcher = index.searcher();
                for (int round = 0; round < 20; round++) {
                    long from = random.nextInt(-500, 3000);
                    long to = from + random.nextInt(4000);
                    Query points = LongPoint.newRangeQuery("point", from, to);
                    Query range = searcher.rewrite(new IndexOrDocValuesQuery(
                            points, SortedNumericDocValuesField.newSlowRangeQuery("point", from, to)));
                    Query chosen = ClusteredRanges.preferSkipping(range, searcher.getIndexReader());
                    rerouted += chosen == range ? 0 : 1;
                    assertThat(searcher.count(chosen)).isEqualTo(searcher.count(points));
                }
            }
        }
        assertThat(rerouted).isPositive();
    }

    @Test
    void countsFromTheIndexNeverOverstate() throws IOException {
        Random random = new Random(5);
        try (RandomNumbersIndex index = new RandomNumbersIndex(random, 2000)) {
            IndexSearcher searcher = index.searcher();
            Query deleted = new TermQuery(new Term("tag", "tag7"));
            assertThat(CountShortcut.of(deleted, searcher, 10)).isNull();
            assertThat(CountShortcut.of(MatchAllDocsQuery.INSTANCE, searcher, 10))
                    .isEqualTo(new Total(searcher.getIndexReader().numDocs(), true));
            for (int round = 0; round < 30; round++) {
                Query query = searcher.rewrite(RandomNumbersIndex.someQuery(random));
                TallyingCollector tally = new TallyingCollector(new CountingCollector(Integer.MAX_VALUE, false));
                Matching.run(searcher, query, tally, SearchBudget.untimed());
                assertThat(tally.total()).isEqualTo(new Total(searcher.count(query), true));
            }
        }
    }

    @Test
    void aSearchStopsWhenItIsCancelledOrOutOfTime() throws IOException {
        try (RandomNumbersIndex index = new RandomNumbersIndex(new Random(6), 100)) {
            Cancellation cancellation = new Cancellation();
            SearchBudget spent = new SearchBudget(cancellation, Duration.ZERO);
            while (spent.allowsMore()) {
                Thread.onSpinWait();
            }
            CountingCollector counter = new CountingCollector(Integer.MAX_VALUE, true);
            Matching.run(index.searcher(), MatchAllDocsQuery.INSTANCE, counter, spent);
            assertThat(counter.total().value()).isZero();
            assertThat(spent.timedOut()).isTrue();

            cancellation.cancel("by request");
            SearchBudget cancelled = new SearchBudget(cancellation, null);
            assertThatThrownBy(() -> Matching.run(index.searcher(), MatchAllDocsQuery.INSTANCE, counter, cancelled))
                    .hasMessage("task cancelled [by request]");
        }
    }

    private static CollapsingCollector.GroupKeys.OfLeaf groups(LeafReader reader) throws IOException {
        NumericDocValues groups = DocValues.getNumeric(reader, "group");
        return doc -> groups.advanceExact(doc) ? groups.longValue() : null;
    }
}
