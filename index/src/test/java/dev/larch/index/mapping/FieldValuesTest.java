package dev.larch.index.mapping;

import static dev.larch.index.mapping.MappedIndex.SCOPE;
import static dev.larch.index.mapping.MappedIndex.ofField;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.json.Json;
import dev.larch.index.mapping.field.RangeBounds;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.lucene.document.LatLonShape;
import org.apache.lucene.document.ShapeField;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexOrDocValuesQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What each type makes of a value, and which queries then find it. */
class FieldValuesTest {
    @ParameterizedTest
    @ValueSource(strings = {"byte", "short", "integer", "long", "half_float", "float", "double"})
    void rangesOfNumbersAgreeWithArithmetic(String type) throws IOException {
        long seed = type.hashCode();
        Random random = new Random(seed);
        int[] values = random.ints(60, -20, 20).toArray();
        try (MappedIndex index = ofField(
                "{'type':'" + type + "'}",
                Arrays.stream(values).mapToObj(String::valueOf).toArray(String[]::new))) {
            for (int round = 0; round < 60; round++) {
                double from = random.nextInt(-50, 50) / 2.0;
                double to = random.nextInt(-50, 50) / 2.0;
                RangeBounds bounds = new RangeBounds(from, to, random.nextBoolean(), random.nextBoolean());
                List<Integer> expected = IntStream.range(0, values.length)
                        .filter(doc -> bounds.includeFrom() ? values[doc] >= from : values[doc] > from)
                        .filter(doc -> bounds.includeTo() ? values[doc] <= to : values[doc] < to)
                        .boxed()
                        .toList();
                assertThat(index.range(bounds)).as("seed %d, %s", seed, bounds).isEqualTo(expected);
            }
        }
    }

    @Test
    void bothSidesOfARangeAgreeWhereValuesSpanMoreThanALong() throws IOException {
        double[] values = new Random(3).doubles(5000, -100, 100).toArray();
        try (MappedIndex index = ofField(
                "{'type':'double'}",
                Arrays.stream(values).mapToObj(String::valueOf).toArray(String[]::new))) {
            IndexSearcher searcher = index.searcher();
            for (int from : new int[] {-60, -10, 20}) {
                IndexOrDocValuesQuery range = (IndexOrDocValuesQuery)
                        index.field("f").rangeQuery(new RangeBounds(from, from + 30, true, true), SCOPE);
                long expected = Arrays.stream(values)
                        .filter(value -> value >= from && value <= from + 30)
                        .count();
                assertThat(searcher.count(range.getIndexQuery())).isEqualTo(expected);
                assertThat(searcher.count(range.getRandomAccessQuery())).isEqualTo(expected);
            }
        }
    }

    @Test
    void theEndsOfLongDoNotWrapAround() throws IOException {
        try (MappedIndex index =
                ofField("{'type':'long'}", "9223372036854775807", "-9223372036854775808", "'9007199254740993'")) {
            assertThat(index.range(new RangeBounds(Long.MAX_VALUE, null, false, true)))
                    .isEmpty();
            assertThat(index.range(new RangeBounds(null, Long.MIN_VALUE, true, false)))
                    .isEmpty();
            assertThat(index.term("f", 9007199254740993L)).containsExactly(2);
            assertThat(index.term("f", 9007199254740992L)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'type':'byte'}                   | 128          | out of range for a byte
            {'type':'long'}                   | 1e20         | out of range for a long
            {'type':'long'}                   | '1e999999999' | For input string
            {'type':'integer','coerce':false} | '1'          | passed as String
            {'type':'integer','coerce':false} | 1.5          | has a decimal part
            {'type':'half_float'}             | 70000        | only finite values
            {'type':'double'}                 | true         | found a boolean
            {'type':'keyword'}                | {'a':1}      | found an object
            {'type':'boolean'}                | 'yes'        | only [true] or [false]
            {'type':'date'}                   | 'today'      | failed to parse date field
            {'type':'date_nanos'}             | '1969-01-01' | before the epoch
            {'type':'ip'}                     | 'localhost'  | not an IP string literal
            {'type':'geo_point'}              | [0,91]       | illegal latitude
            {'type':'integer_range'}          | {'gt':1,'lt':2} | greater than max value
            {'type':'rank_feature'}           | [1,2]        | multiple values
            {'type':'geo_shape'}              | 'CIRCLE (1 2 3)' | not supported
            """)
    void aValueThatDoesNotFitNamesFieldTypeAndCause(String definition, String value, String cause) {
        IndexSchema schema = MappedIndex.schema("{'properties':{'f':" + definition + "}}", "{}");
        assertThatThrownBy(() -> MappedIndex.parse(schema, "_doc", "{'f':" + value + "}"))
                .hasMessageContaining("failed to parse field [f] of type ["
                        + schema.mapping().field("f").typeName() + "]")
                .hasMessageContaining("Preview of field's value")
                .cause()
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"long", "date", "ip", "boolean", "geo_point"})
    void ignoreMalformedSkipsAnObjectAndKeepsTheRest(String type) throws IOException {
        try (MappedIndex index =
                ofField("{'type':'" + type + "','ignore_malformed':true}", "{'a':[{'b':1}]},'after':'kept'")) {
            assertThat(index.term("_ignored", "f")).containsExactly(0);
            assertThat(index.term("after", "kept")).containsExactly(0);
            assertThat(index.matches(index.field("f").existsQuery())).isEmpty();
        }
    }

    @Test
    void aScaledFloatComparesInDecimal() throws IOException {
        try (MappedIndex index = ofField("{'type':'scaled_float','scaling_factor':100}", "79.99", "80", "0.1")) {
            assertThat(index.range(new RangeBounds(0.1, 79.99, false, true))).containsExactly(0);
        }
    }

    @Test
    void aPartialDateCoversItsWholeDay() throws IOException {
        try (MappedIndex index =
                ofField("{'type':'date'}", "'2015-01-01T23:59:59.999Z'", "'2015-01-02'", "1700000000000")) {
            assertThat(index.term("f", "2015-01-01")).containsExactly(0);
            assertThat(index.range(new RangeBounds("2015-01-01", "now-1d", false, true)))
                    .containsExactly(1);
            assertThat(index.matches(index.field("f").termsQuery(List.of("2015-01-01", 1_700_000_000_000L), SCOPE)))
                    .containsExactly(0, 2);
        }
    }

    @Test
    void addressesMatchBlocksAndPrintInShortForm() throws IOException {
        try (MappedIndex index = ofField("{'type':'ip'}", "'10.1.2.3'", "'10.2.0.0'", "'2001:DB8:0:0:1:0:0:1'")) {
            assertThat(index.term("f", "10.1.0.0/16")).containsExactly(0);
            assertThat(index.term("f", "2001:db8::/32")).containsExactly(2);
            assertThat(index.range(new RangeBounds("10.1.2.3", "10.2.0.0", false, true)))
                    .containsExactly(1);
            assertThat(index.field("f").valueFromSource(Json.of("2001:DB8:0:0:1:0:0:1"), null))
                    .isEqualTo("2001:db8::1:0:0:1");
        }
    }

    @Test
    void rangesAreFoundByTheirRelation() throws IOException {
        try (MappedIndex index =
                ofField("{'type':'float_range'}", "{'gte':1,'lte':5}", "{'gt':2,'lt':3}", "{'gte':4}")) {
            assertThat(index.term("f", 2)).containsExactly(0);
            assertThat(index.range(new RangeBounds(2, 3, true, true, null, null, RangeBounds.Relation.WITHIN)))
                    .containsExactly(1);
            assertThat(index.range(new RangeBounds(5, null, true, true, null, null, RangeBounds.Relation.CONTAINS)))
                    .containsExactly(2);
        }
    }

    @Test
    void aNormalizerAppliesToPatternsButNotToTheirWildcards() throws IOException {
        try (MappedIndex index =
                ofField("{'type':'keyword','normalizer':'lowercase','null_value':'NONE'}", "'Abc'", "null")) {
            assertThat(index.matches(index.field("f").wildcardQuery("A?C*", null, false, SCOPE)))
                    .containsExactly(0);
            assertThat(index.term("f", "None")).containsExactly(1);
        }
    }

    /** The expected scores are those that Elasticsearch 7.10.2 gives. */
    @Test
    void aKeywordWithNormsScoresByItsNumberOfValues() throws IOException {
        try (MappedIndex index =
                ofField("{'type':'keyword','norms':true,'index_options':'freqs'}", "'a'", "['a','a','b']")) {
            ScoreDoc[] hits = index.searcher().search(index.field("f").termQuery("a", SCOPE), 2).scoreDocs;
            assertThat(Arrays.stream(hits).map(hit -> hit.score)).containsExactly(0.22920428f, 0.2197849f);
        }
    }

    @Test
    void withoutNormsTheLengthOfATextDoesNotCount() throws IOException {
        try (MappedIndex index = ofField("{'type':'text','norms':false}", "'a b c d e'", "'a'")) {
            ScoreDoc[] hits = index.searcher().search(index.field("f").termQuery("a", SCOPE), 2).scoreDocs;
            assertThat(hits[0].score).isEqualTo(hits[1].score);
        }
    }

    @Test
    void fielddataIsCountedAndCanBeCleared() throws IOException {
        try (MappedIndex index = ofField("{'type':'text','fielddata':true}", "'pear apple pear'", "null", "'fig'")) {
            IndexReader reader = index.searcher().getIndexReader();
            SortedSetDocValues values =
                    index.field("f").ordinals(reader.leaves().getFirst().reader());
            List<String> seen = new ArrayList<>();
            while (values.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
                for (int left = values.docValueCount(); left > 0; left--) {
                    seen.add(values.docID() + values.lookupOrd(values.nextOrd()).utf8ToString());
                }
            }
            assertThat(seen).containsExactly("0apple", "0pear", "2fig");
            assertThat(index.schema().fielddata().bytesByField(reader).get("f")).isPositive();
            index.schema().fielddata().clear(reader, _ -> true);
            assertThat(index.schema().fielddata().bytesByField(reader)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POLYGON ((170 0, -170 0, -170 10, 170 10, 170 0)) | -175 | 0
            POLYGON ((170 0, 170 10, -170 10, -170 0, 170 0)) | 0    | 175
            POLYGON ((170 0, 190 0, 190 10, 170 10, 170 0))   | -175 | 0
            BBOX (170, -170, 10, 0)                           | 175  | 0
            LINESTRING (170 5, 190 5)                         | -175 | 0
            """)
    void aShapeMayCrossTheDateLine(String shape, double inside, double outside) throws IOException {
        try (MappedIndex index = ofField("{'type':'geo_shape'}", "'" + shape + "'")) {
            DoubleFunction<Query> near =
                    lon -> LatLonShape.newBoxQuery("f", ShapeField.QueryRelation.INTERSECTS, 4, 6, lon - 1, lon + 1);
            assertThat(index.matches(near.apply(inside))).containsExactly(0);
            assertThat(index.matches(near.apply(outside))).isEmpty();
        }
    }

    /** The hash is the first half of MurmurHash3 x64 128 with seed 0, whose value for "hello" is published. */
    @Test
    void murmur3KeepsTheStandardHash() {
        IndexSchema schema = MappedIndex.schema("{'properties':{'f':{'type':'murmur3'}}}", "{}");
        assertThat(MappedIndex.parse(schema, "_doc", "{'f':'hello'}")
                        .root()
                        .getFirst()
                        .numericValue())
                .isEqualTo(0xcbd8a7b341bd9b02L);
    }
}
