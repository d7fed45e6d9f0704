package dev.larch.index.cost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every way in which a document can multiply its work is refused, and its small sibling is not. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class WorkBudgetTest {
    private static final DocumentRoom ROOM = new DocumentRoom(Settings.of(Map.of(DocumentRoom.LIMIT.key(), "2mb")));
    private static final String STEPS = "steps to analyze";
    private static final String HEAP = "of heap";
    private static final String STACK = "repeats a group";
    private static final String BACKTRACKS = "'(.*a){25}b'";
    private static final String BACKTRACKED = "a".repeat(45) + "!";
    private static final String TEXT = "{'type': 'text', 'analyzer': 'a'}";

    /** The field {@code f} under a tokenizer, and filters that may name the parts {@code t}, {@code x} and {@code c}. */
    record Chain(String name, String analysis, String text, String refusal) {
        IndexSchema schema() {
            return WorkBudgetTest.schema(analysis, "'properties': {'f': " + TEXT + "}");
        }

        @Override
        public String toString() {
            return name;
        }
    }

    record Source(String name, String analysis, String mapping, String small, String large, String refusal) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static Chain tokenizer(String type, String options, String text, String refusal) {
        return new Chain(
                type + " tokenizer " + options,
                "'tokenizer': {'t': {'type': '%s', %s}}, 'analyzer': {'a': {'tokenizer': 't'}}"
                        .formatted(type, options),
                text,
                refusal);
    }

    private static Chain filter(String tokenizer, String type, String options, int times, String text, String refusal) {
        return new Chain(
                type + " filter " + options,
                "'filter': {'x': {'type': '%s', %s}}, 'analyzer': {'a': {'tokenizer': '%s', 'filter': [%s]}}"
                        .formatted(type, options, tokenizer, copies("'x'", times)),
                text,
                refusal);
    }

    private static Chain charFilter(String type, String options, int times, String text, String refusal) {
        return new Chain(
                type + " char filter " + options,
                "'char_filter': {'c': {'type': '%s', %s}}, 'analyzer': {'a': {'tokenizer': 'keyword', 'char_filter': [%s]}}"
                        .formatted(type, options, copies("'c'", times)),
                text,
                refusal);
    }

    static Stream<Chain> chains() {
        String distinct = words(5000);
        String repeated = "ab".repeat(100_000);
        return Stream.of(
                tokenizer("standard", "'max_token_length': 255", words(30_000), HEAP),
                tokenizer("ngram", "'min_gram': 3, 'max_gram': 20", distinct, HEAP),
                tokenizer("ngram", "'min_gram': 900, 'max_gram': 920", "a".repeat(2000), STEPS),
                tokenizer("edge_ngram", "'max_gram': 30000", distinct, HEAP),
                tokenizer("path_hierarchy", "'skip': 0", "/a".repeat(5000), HEAP),
                tokenizer("path_hierarchy", "'reverse': true", "/".repeat(200_000), HEAP),
                tokenizer("pattern", "'pattern': " + BACKTRACKS, BACKTRACKED, STEPS),
                tokenizer("pattern", "'pattern': 'z+" + "(a?|b?)".repeat(40) + "c'", "zz", STEPS),
                tokenizer("pattern", "'pattern': 'z+" + "$?".repeat(40) + "c'", "zz", STEPS),
                tokenizer("pattern", "'pattern': '(a|b)*c'", repeated, STACK),
                tokenizer("simple_pattern", "'pattern': 'a*b'", "a".repeat(20_000), STEPS),
                tokenizer("simple_pattern_split", "'pattern': 'a+b'", "a".repeat(20_000), STEPS),
                filter("keyword", "ngram", "'min_gram': 3, 'max_gram': 20", 1, distinct, HEAP),
                filter("keyword", "edge_ngram", "'max_gram': 30000", 1, distinct, HEAP),
                filter("standard", "shingle", "'max_shingle_size': 40", 1, distinct, HEAP),
                filter("standard", "synonym", "'synonyms': ['q => q, q q, q q q']", 20, "q", STEPS),
                filter("standard", "synonym_graph", "'synonyms': ['q => q q q']", 20, "q", STEPS),
                filter("keyword", "word_delimiter", "'catenate_all': true", 1, "a-".repeat(40_000), HEAP),
                filter("keyword", "word_delimiter_graph", "'catenate_all': true", 1, "a-".repeat(40_000), HEAP),
                filter("keyword", "dictionary_decompounder", "'word_list': ['aa']", 1, "a".repeat(30_000), HEAP),
                filter("keyword", "german_normalization", "'unused': 0", 1, "ß".repeat(100_000), STEPS),
                filter(
                        "standard",
                        "multiplexer",
                        "'filters': ['edge_ngram', 'reverse', 'ngram']",
                        1,
                        words(12_000),
                        HEAP),
                filter("standard", "min_hash", "'hash_count': 4000, 'bucket_count': 1", 1, distinct, STEPS),
                filter("keyword", "pattern_replace", "'pattern': " + BACKTRACKS, 1, BACKTRACKED, STEPS),
                filter("keyword", "pattern_replace", "'pattern': '(a|b)*c'", 1, repeated, STACK),
                filter("keyword", "pattern_replace", "'pattern': 'q', 'replacement': 'qqqq'", 20, "q", HEAP),
                filter("keyword", "pattern_capture", "'patterns': [" + BACKTRACKS + "]", 1, BACKTRACKED, STEPS),
                filter("keyword", "pattern_capture", "'patterns': ['(?=(.*)).']", 1, distinct, STEPS),
                filter("keyword", "keyword_marker", "'keywords_pattern': " + BACKTRACKS, 1, BACKTRACKED, STEPS),
                filter(
                        "standard",
                        "predicate_token_filter",
                        "'script': {'source': 'int f(int n) { n == 0 ? 0 : f(n - 1) + f(n - 1) } f(token.term.length()) == 0'}",
                        1,
                        BACKTRACKED,
                        "runtime error"),
                charFilter("pattern_replace", "'pattern': " + BACKTRACKS, 1, BACKTRACKED, STEPS),
                charFilter("pattern_replace", "'pattern': '(a|b)*c'", 1, repeated, STACK),
                charFilter(
                        "pattern_replace",
                        "'pattern': 'q', 'replacement': '" + "r".repeat(1000) + "'",
                        1,
                        "q".repeat(100_000),
                        HEAP),
                charFilter("mapping", "'mappings': ['q => qqqq']", 20, "q", HEAP));
    }

    @ParameterizedTest
    @MethodSource("chains")
    void anAnalyzerIsBounded(Chain chain) {
        IndexSchema schema = chain.schema();
        assertRefused(schema, "{'f': '" + chain.text() + "'}", chain.refusal());
        assertThat(admit(schema, "{'f': 'ok'}").cost().bytes()).isLessThan(2 << 20);
    }

    /** A document is admitted without a trial on the strength of this bound. */
    @ParameterizedTest
    @MethodSource("chains")
    void noAnalyzerOutgrowsItsBound(Chain chain) throws IOException {
        NamedAnalyzer analyzer = chain.schema().mapping().field("f").indexAnalyzer();
        for (String text : new String[] {"", "aaaaaa", "a-b/c dd ß", "/a/a/a/a/", "ab ab c"}) {
            long characters = 0;
            try (TokenStream tokens = analyzer.tokenStream("f", text)) {
                CharTermAttribute term = tokens.addAttribute(CharTermAttribute.class);
                tokens.reset();
                while (characters < 100_000 && tokens.incrementToken()) {
                    characters += Math.max(1, term.length());
                }
            }
            assertThat(analyzer.growth().termBytes(text.length()))
                    .as(text)
                    .isGreaterThanOrEqualTo(Growth.NONE.termBytes(characters - 1));
        }
    }

    private static Source field(
            String name, String analysis, String definition, String small, String large, String refusal) {
        return new Source(
                name,
                analysis,
                "'properties': {'f': " + definition + "}",
                "{'f': " + small + "}",
                "{'f': " + large + "}",
                refusal);
    }

    static Stream<Source> sources() {
        String plain = "'analyzer': {'a': {'tokenizer': 'standard'}}";
        String text = "'" + words(4000) + "'";
        String backtracking = "'char_filter': {'c': {'type': 'pattern_replace', 'pattern': " + BACKTRACKS
                + "}}, 'normalizer': {'n': {'char_filter': 'c'}}, 'analyzer': {'a': {'type': 'pattern', 'pattern': "
                + BACKTRACKS + "}}";
        String slow = "'" + BACKTRACKED + "'";
        String tenFields = list(10, "'g%d': {'type': 'text'}"::formatted);
        String nested = "{'type': 'nested', 'include_in_parent': true, 'properties': {'f': %s}}";
        String square = "[[0, 0], [1, 0], [1, 1], [0, 0]]";
        return Stream.of(
                field("search as you type", plain, "{'type': 'search_as_you_type'}", "'a b'", text, HEAP),
                field(
                        "prefixes and phrases",
                        plain,
                        "{'type': 'text', 'index_phrases': true, 'index_prefixes': {'min_chars': 1, 'max_chars': 19}}",
                        "'a b'",
                        "'" + words(9000) + "'",
                        HEAP),
                field("multi-fields", plain, "{'type': 'text', 'fields': {" + tenFields + "}}", "'a'", text, HEAP),
                new Source(
                        "copy_to",
                        plain,
                        "'properties': {" + tenFields + ", 'f': {'type': 'text', 'copy_to': ["
                                + list(10, "'g%d'"::formatted) + "]}}",
                        "{'f': 'a'}",
                        "{'f': " + text + "}",
                        HEAP),
                new Source(
                        "_all",
                        backtracking,
                        "'_all': {'enabled': true, 'analyzer': 'a'}, 'properties': {'f': {'type': 'keyword'}}",
                        "{'f': 'a'}",
                        "{'f': " + slow + "}",
                        STEPS),
                field(
                        "nested",
                        plain,
                        nested.formatted(nested.formatted(nested.formatted("{'type': 'long'}"))),
                        "{'f': {'f': {'f': 1}}}",
                        "{'f': {'f': {'f': [" + copies("1", 6000) + "]}}}",
                        HEAP),
                field(
                        "forgiving numbers",
                        plain,
                        "{'type': 'long', 'ignore_malformed': true}",
                        "[1, 'x']",
                        "[" + copies("1", 30_000) + "]",
                        HEAP),
                field(
                        "null values",
                        plain,
                        "{'type': 'keyword', 'null_value': '" + "n".repeat(10_000) + "'}",
                        "null",
                        "[" + copies("null", 100) + "]",
                        HEAP),
                field("normalizer", backtracking, "{'type': 'keyword', 'normalizer': 'n'}", "'a'", slow, STEPS),
                field("token count", backtracking, "{'type': 'token_count', 'analyzer': 'a'}", "'a'", slow, STEPS),
                field(
                        "completion pattern",
                        backtracking,
                        "{'type': 'completion', 'analyzer': 'a'}",
                        "'a'",
                        slow,
                        STEPS),
                field(
                        "completion graph",
                        plain,
                        "{'type': 'completion', 'max_input_length': 1000000}",
                        "'a'",
                        "'" + "abc ".repeat(5000) + "'",
                        HEAP),
                field(
                        "completion contexts",
                        plain,
                        "{'type': 'completion', 'contexts': [{'name': 'c', 'type': 'category'}]}",
                        "{'input': 'a', 'contexts': {'c': 'x'}}",
                        "{'input': [" + list(200, "'i%d'"::formatted) + "], 'contexts': {'c': ["
                                + list(200, "'c%d'"::formatted) + "]}}",
                        HEAP),
                field("points", plain, "{'type': 'geo_point'}", "[[1, 1]]", "[" + copies("[1, 1]", 20_000) + "]", HEAP),
                field(
                        "line",
                        plain,
                        "{'type': 'geo_shape'}",
                        "'LINESTRING (0 0, 1 1)'",
                        "'LINESTRING (" + copies("0 0, 1 1", 5000) + ")'",
                        HEAP),
                field(
                        "holes",
                        plain,
                        "{'type': 'geo_shape', 'ignore_malformed': true}",
                        "{'type': 'polygon', 'coordinates': [" + square + "]}",
                        "'POLYGON (" + copies("(0 0,1 0,1 1,0 0)", 3000) + ")'",
                        STEPS));
    }

    @ParameterizedTest
    @MethodSource("sources")
    void aFieldTypeIsBounded(Source source) {
        IndexSchema schema = schema(source.analysis(), source.mapping());
        assertRefused(schema, source.large(), source.refusal());
        assertThat(admit(schema, source.small()).root()).isNotEmpty();
    }

    @Test
    void aLargeTextOfFewWordsIsAdmittedAtWhatItReallyTakes() {
        IndexSchema schema = schema("'analyzer': {'a': {'type': 'english'}}", "'properties': {'f': " + TEXT + "}");
        String text = (words(1000) + " ").repeat(60);
        DocumentCost cost = admit(schema, "{'f': '" + text + "'}").cost();
        assertThat(Growth.NONE.termBytes(text.length())).isGreaterThan(20 << 20);
        assertThat(cost.termBytes()).isBetween(200_000L, 400_000L);
    }

    @Test
    void aCopyWithLessHeapLowersTheLimit() {
        IndexSchema schema = schema("'analyzer': {'a': {'type': 'standard'}}", "'properties': {'f': " + TEXT + "}");
        DocumentWrite write = write("{'f': '" + words(10_000) + "'}");

        assertThat(write.admit(schema, ROOM.sharedWith(5 << 20)).root()).isNotEmpty();
        assertThatThrownBy(() -> write.admit(schema, ROOM.sharedWith(2 << 20))).hasMessageContaining(HEAP);
    }

    @Test
    void anOrdinaryDocumentIsNotAnalyzedOnTrial() {
        for (String analyzer : new String[] {"standard", "english", "pattern", "fingerprint"}) {
            IndexSchema schema =
                    schema("'analyzer': {'a': {'type': '" + analyzer + "'}}", "'properties': {'f': " + TEXT + "}");
            String text = words(200);
            assertThat(admit(schema, "{'f': '" + text + "'}").cost().termBytes())
                    .as(analyzer)
                    .isEqualTo(Growth.NONE.termBytes(text.length()));
        }
    }

    private static void assertRefused(IndexSchema schema, String source, String reason) {
        assertThatThrownBy(() -> admit(schema, source)).isInstanceOfSatisfying(LarchException.class, refusal -> {
            assertThat(refusal.status()).isEqualTo(400);
            assertThat(refusal.reason()).contains(reason);
        });
    }

    private static ParsedDocument admit(IndexSchema schema, String source) {
        return write(source).admit(schema, ROOM);
    }

    private static DocumentWrite write(String source) {
        BytesRef bytes = new BytesRef(source.replace('\'', '"'));
        return new DocumentWrite(
                WriteKind.INDEX, "_doc", "1", false, null, WriteCondition.NONE, DocumentExtras.NONE, bytes);
    }

    private static IndexSchema schema(String analysis, String mapping) {
        JsonObject settings = json(
                "{'index': {'max_ngram_diff': 20, 'max_shingle_diff': 40, 'mapping.document_steps.limit': 2000000, 'analysis': {"
                        + analysis + "}}}");
        return IndexSchema.of("test", "uuid", Settings.from(settings), JsonObject.EMPTY, Path.of("."))
                .merge("_doc", json("{" + mapping + "}"));
    }

    private static JsonObject json(String text) {
        return JsonText.parseObject(text.replace('\'', '"'));
    }

    private static String words(int count) {
        return IntStream.range(0, count)
                .mapToObj(number -> Integer.toString(number * 7919 + 50_000, 36))
                .collect(Collectors.joining(" "));
    }

    private static String copies(String text, int count) {
        return String.join(", ", Collections.nCopies(count, text));
    }

    private static String list(int count, IntFunction<String> element) {
        return IntStream.range(0, count).mapToObj(element).collect(Collectors.joining(", "));
    }
}
