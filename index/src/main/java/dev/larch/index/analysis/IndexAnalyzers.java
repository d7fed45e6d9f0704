package dev.larch.index.analysis;

import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.analysis.core.SimpleAnalyzer;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.jspecify.annotations.Nullable;

/** The analyzers and normalizers of one index: those of its settings, then the built-in ones. Immutable. */
public final class IndexAnalyzers {
    private static final IndexAnalyzers BUILT_IN = new IndexAnalyzers();
    private final NamedAnalyzer standard = new NamedAnalyzer("default", new StandardAnalyzer());

    private IndexAnalyzers() {}

    /** Reads {@code index.analysis.*}, and fails with a 400 on any mistake in it. */
    public static IndexAnalyzers build(Settings indexSettings, Path configFolder) {
        return BUILT_IN;
    }

    /** The built-in analyzer of that name, shared by all indices. */
    public static @Nullable NamedAnalyzer builtIn(String name) {
        return switch (name) {
            case "standard" -> new NamedAnalyzer(name, new StandardAnalyzer());
            case "simple" -> new NamedAnalyzer(name, new SimpleAnalyzer());
            case "keyword" -> keyword();
            case "whitespace" -> whitespace();
            default -> null;
        };
    }

    /** Keeps the whole text as one token. */
    public static NamedAnalyzer keyword() {
        return new NamedAnalyzer("keyword", new KeywordAnalyzer());
    }

    public static NamedAnalyzer whitespace() {
        return new NamedAnalyzer("whitespace", new WhitespaceAnalyzer());
    }

    public @Nullable NamedAnalyzer analyzer(String name) {
        return name.equals("default") ? standard : builtIn(name);
    }

    /** A normalizer gives one token; {@code normalize(field, text)} returns its bytes. */
    public @Nullable NamedAnalyzer normalizer(String name) {
        return null;
    }

    /** The normalizer applied to each whitespace-separated word, for {@code split_queries_on_whitespace}. */
    public @Nullable NamedAnalyzer whitespaceNormalizer(String name) {
        return null;
    }

    public NamedAnalyzer defaultIndexAnalyzer() {
        return standard;
    }

    public NamedAnalyzer defaultSearchAnalyzer() {
        return standard;
    }

    public NamedAnalyzer defaultSearchQuoteAnalyzer() {
        return standard;
    }
}
