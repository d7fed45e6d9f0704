package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.LowerCaseFilter;
import org.apache.lucene.analysis.core.WhitespaceTokenizer;
import org.jspecify.annotations.Nullable;

/** The analyzers and normalizers of one index: those of its settings, then the built-in ones. Immutable. */
public final class IndexAnalyzers {
    static final Setting<Integer> MAX_NGRAM_DIFF = Setting.integer("index.max_ngram_diff", 1, 0)
            .dynamic()
            .describe("The largest difference between min_gram and max_gram of an ngram tokenizer or filter.");
    static final Setting<Integer> MAX_SHINGLE_DIFF = Setting.integer("index.max_shingle_diff", 3, 0)
            .dynamic()
            .describe("The largest difference between the smallest and the largest size of a shingle filter.");
    static final Setting<Integer> MAX_TOKEN_COUNT = Setting.integer("index.analyze.max_token_count", 10_000, 1)
            .dynamic()
            .describe("The most tokens that one request to _analyze may produce.");

    /** The index settings that analysis reads. */
    public static final List<Setting<?>> SETTINGS = List.of(
            Setting.text("index.analysis.*", "")
                    .describe("The analyzers, normalizers, tokenizers, filters and character filters of the index."),
            MAX_NGRAM_DIFF,
            MAX_SHINGLE_DIFF,
            MAX_TOKEN_COUNT);

    private final AnalysisParts parts;
    private final Map<String, NamedAnalyzer> analyzers = new HashMap<>();
    private final Map<String, NamedAnalyzer> normalizers = new HashMap<>();
    private final Map<String, NamedAnalyzer> whitespaceNormalizers = new ConcurrentHashMap<>();

    private IndexAnalyzers(AnalysisParts parts) {
        this.parts = parts;
    }

    /** Reads {@code index.analysis.*}, and fails with a 400 on any mistake in it. */
    public static IndexAnalyzers build(Settings indexSettings, Path configFolder) {
        IndexAnalyzers built = new IndexAnalyzers(new AnalysisParts(indexSettings, configFolder));
        indexSettings.groups("index.analysis.analyzer.").forEach(built::addAnalyzer);
        indexSettings.groups("index.analysis.normalizer.").forEach(built::addNormalizer);
        built.defaultIndexAnalyzer().checkUsableForIndexing();
        return built;
    }

    private void addAnalyzer(String name, Settings settings) {
        if (name.startsWith("_")) {
            throw LarchException.illegalArgument("analyzer name must not start with '_'. got \"" + name + "\"");
        }
        if (name.equals("default_index")) {
            throw LarchException.illegalArgument("setting [index.analysis.analyzer.default_index] is not supported"
                    + " anymore, use [index.analysis.analyzer.default] instead");
        }
        PartOptions options = parts.options(name, settings);
        String type = settings.get("type");
        if (type == null && !settings.has("tokenizer")) {
            throw LarchException.illegalArgument(
                    "analyzer [" + name + "] must specify either an analyzer type, or a tokenizer");
        }
        if (type == null || type.equals("custom")) {
            int gap = options.integer("position_increment_gap", NamedAnalyzer.DEFAULT_POSITION_GAP, 0);
            analyzers.put(name, new NamedAnalyzer(name, parts.customAnalyzer(options), gap));
            return;
        }
        Analyzer analyzer = AnalyzerTable.create(type, options);
        if (analyzer == null) {
            throw LarchException.illegalArgument("Unknown analyzer type [" + type + "] for [" + name + "]");
        }
        analyzers.put(name, new NamedAnalyzer(name, analyzer));
    }

    private void addNormalizer(String name, Settings settings) {
        ChainAnalyzer chain = switch (settings.get("type", "custom")) {
            case "custom" -> parts.customNormalizer(parts.options(name, settings));
            case "lowercase" -> lowercaseNormalizer();
            default ->
                throw LarchException.illegalArgument(
                        "Unknown normalizer type [" + settings.get("type") + "] for [" + name + "]");
        };
        normalizers.put(name, new NamedAnalyzer(name, chain, 0));
    }

    private static ChainAnalyzer lowercaseNormalizer() {
        TokenFilterPart lowercase = TokenFilterPart.normalizing("lowercase", LowerCaseFilter::new);
        return new ChainAnalyzer(List.of(), TokenizerPart.KEYWORD, List.of(lowercase), 1);
    }

    /** The built-in analyzer of that name, shared by all indices. */
    public static @Nullable NamedAnalyzer builtIn(String name) {
        return BuiltInAnalyzers.find(name);
    }

    /** Keeps the whole text as one token. */
    public static NamedAnalyzer keyword() {
        return Objects.requireNonNull(builtIn("keyword"));
    }

    public static NamedAnalyzer whitespace() {
        return Objects.requireNonNull(builtIn("whitespace"));
    }

    public @Nullable NamedAnalyzer analyzer(String name) {
        NamedAnalyzer own = analyzers.get(name);
        return own == null ? builtIn(name) : own;
    }

    /** A normalizer gives one token; {@code normalize(field, text)} returns its bytes. */
    public @Nullable NamedAnalyzer normalizer(String name) {
        NamedAnalyzer own = normalizers.get(name);
        return own == null && name.equals("lowercase") ? BuiltInNormalizer.LOWERCASE : own;
    }

    /** The normalizer applied to each whitespace-separated word, for {@code split_queries_on_whitespace}. */
    public @Nullable NamedAnalyzer whitespaceNormalizer(String name) {
        NamedAnalyzer normalizer = normalizer(name);
        if (normalizer == null || !(normalizer.analyzer() instanceof ChainAnalyzer chain)) {
            return null;
        }
        TokenizerPart words = new TokenizerPart("whitespace", WhitespaceTokenizer::new);
        return whitespaceNormalizers.computeIfAbsent(
                name, _ -> new NamedAnalyzer(name, new ChainAnalyzer(chain.charFilters(), words, chain.filters(), 1)));
    }

    public NamedAnalyzer defaultIndexAnalyzer() {
        return Objects.requireNonNull(analyzer("default"));
    }

    public NamedAnalyzer defaultSearchAnalyzer() {
        return analyzers.getOrDefault("default_search", defaultIndexAnalyzer());
    }

    public NamedAnalyzer defaultSearchQuoteAnalyzer() {
        return analyzers.getOrDefault("default_search_quoted", defaultSearchAnalyzer());
    }

    AnalysisParts parts() {
        return parts;
    }

    private static final class BuiltInNormalizer {
        static final NamedAnalyzer LOWERCASE = new NamedAnalyzer("lowercase", lowercaseNormalizer(), 0);
    }
}
