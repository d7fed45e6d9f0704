package dev.larch.index.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IndexAnalyzersTest {
    @TempDir
    Path config;

    @ParameterizedTest
    @ValueSource(strings = {"the\n# a comment\n\nfox\n", "\uFEFFthe\r\nfox", "the \rfox\r", "  the\n\tfox\n\n"})
    void readsWordsFromAFileHoweverItsLinesEnd(String content) throws IOException {
        Files.writeString(config.resolve("stop.txt"), content);
        IndexAnalyzers analyzers = build("{'analyzer': {'own': {'type': 'standard', 'stopwords_path': 'stop.txt'}}}");

        assertThat(terms(analyzers, "own", "The quick fox")).containsExactly("quick");
    }

    @Test
    void readsUtf16WithAByteOrderMark() throws IOException {
        Files.writeString(config.resolve("stop.txt"), "\uFEFFété\r\n", StandardCharsets.UTF_16LE);
        IndexAnalyzers analyzers = build("{'analyzer': {'own': {'type': 'standard', 'stopwords_path': 'stop.txt'}}}");

        assertThat(terms(analyzers, "own", "été chaud")).containsExactly("chaud");
    }

    @Test
    void refusesAFileThatIsNotUtf8() throws IOException {
        Files.write(config.resolve("stop.txt"), "été".getBytes(StandardCharsets.ISO_8859_1));

        assertThatThrownBy(() -> build("{'filter': {'own': {'type': 'stop', 'stopwords_path': 'stop.txt'}}}"))
                .hasMessageContaining("must be UTF-8");
    }

    @Test
    void stemsWithAHunspellDictionary() throws IOException {
        Path folder = Files.createDirectories(config.resolve("hunspell/en"));
        Files.writeString(folder.resolve("en.aff"), "SET UTF-8\nSFX S Y 1\nSFX S 0 s .\n");
        Files.writeString(folder.resolve("en.dic"), "1\ntree/S\n");
        IndexAnalyzers analyzers = build("""
                {'filter': {'stem': {'type': 'hunspell', 'locale': 'en'}},
                 'analyzer': {'own': {'tokenizer': 'standard', 'filter': 'stem'}}}""");

        assertThat(terms(analyzers, "own", "trees bushes")).containsExactly("tree", "bushes");
    }

    @Test
    void passesSynonymRulesThroughTheFiltersBeforeThem() {
        IndexAnalyzers analyzers = build("""
                {'filter': {'same': {'type': 'synonym', 'lenient': true, 'synonyms': ['CARS => Autos', 'the, car']}},
                 'analyzer': {'own': {'tokenizer': 'standard', 'filter': ['lowercase', 'stop', 'porter_stem', 'same']}}}""");

        assertThat(terms(analyzers, "own", "The Car")).containsExactly("auto");
    }

    @Test
    void aPatternThatOverflowsTheStackFailsOnlyThatText() {
        IndexAnalyzers analyzers = build("{'analyzer': {'own': {'type': 'pattern', 'pattern': '(a|b)+'}}}");

        assertThatThrownBy(() -> terms(analyzers, "own", "ab".repeat(200_000)))
                .isInstanceOf(LarchException.class)
                .hasMessageContaining("regular expression");
        assertThat(terms(analyzers, "own", "xaby")).containsExactly("x", "y");
    }

    @Test
    void defaultsFallBackOnEachOther() {
        IndexAnalyzers analyzers =
                build("{'analyzer': {'default': {'type': 'simple'}, 'default_search': {'type': 'stop'}}}");

        assertThat(analyzers.defaultIndexAnalyzer().name()).isEqualTo("default");
        assertThat(analyzers.defaultSearchQuoteAnalyzer().name()).isEqualTo("default_search");
    }

    @Test
    void sharesBuiltInAnalyzersBetweenIndices() {
        assertThat(build("{}").analyzer("english")).isSameAs(build("{}").analyzer("english"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'analyzer': {'a': {'type': 'custom'}}}                                      | must be configured with a tokenizer
            {'analyzer': {'a': {'type': 'icu_analyzer'}}}                                | Unknown analyzer type [icu_analyzer]
            {'analyzer': {'a': {'tokenizer': 'standard', 'filter': 'missing'}}}          | failed to find filter under name [missing]
            {'normalizer': {'a': {'filter': 'stop'}}}                                    | may not use filter [stop]
            {'filter': {'a': {'type': 'stop', 'stopwords_path': '../stop.txt'}}}         | outside the config folder
            {'filter': {'a': {'type': 'stop', 'stopwords_path': 'absent.txt'}}}          | cannot be read
            {'filter': {'a': {'type': 'length', 'min': 5, 'max': 2}}}                    | length
            {'filter': {'a': {'type': 'pattern_replace', 'pattern': 'a', 'replacement': '$2'}}} | illegal escape or group
            {'filter': {'a': {'type': 'stemmer', 'language': 'lovins'}}}                 | not implemented
            {'tokenizer': {'a': {'type': 'ngram', 'max_gram': 9}}}                       | index.max_ngram_diff
            {'tokenizer': {'a': {'type': 'pattern', 'pattern': '('}}}                    | Unclosed group
            {'char_filter': {'a': {'type': 'mapping', 'mappings': ['a']}}}               | Invalid Mapping Rule
            {'filter': {'m': {'type': 'multiplexer', 'filters': 'm'}}, 'analyzer': {'a': {'tokenizer': 'standard', 'filter': 'm'}}} | contains itself
            """)
    void refusesAMistakeWhenTheIndexIsBuilt(String analysis, String reason) {
        assertThatThrownBy(() -> build(analysis))
                .hasMessageContaining(reason)
                .satisfies(failure ->
                        assertThat(LarchException.from(failure).status()).isEqualTo(400));
    }

    private IndexAnalyzers build(String analysis) {
        Settings settings = Settings.from(JsonText.parseObject(analysis.replace('\'', '"')));
        return IndexAnalyzers.build(settings.prefixed("index.analysis."), config);
    }

    private static List<String> terms(IndexAnalyzers analyzers, String analyzer, String text) {
        AnalyzeRequest request =
                AnalyzeRequest.parse(JsonObject.of("analyzer", analyzer).with("text", text), true);
        return AnalyzeReport.of(request, analyzers, Settings.EMPTY, _ -> null).get("tokens").asList().stream()
                .map(token -> token.asObject("token").get("token").asString("token"))
                .toList();
    }
}
