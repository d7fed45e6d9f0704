package dev.larch.index.analysis;

import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.CharArraySet;
import org.apache.lucene.analysis.core.KeywordAnalyzer;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.jspecify.annotations.Nullable;

/** The analyzer types that are not made of parts. */
final class AnalyzerTable {
    private AnalyzerTable() {}

    static @Nullable Analyzer create(String type, PartOptions options) {
        return switch (type) {
            case "standard", "default" ->
                new FastStandardAnalyzer(
                        options.stopWords(CharArraySet.EMPTY_SET), TokenizerTable.maxTokenLength(options));
            case "keyword" -> new KeywordAnalyzer();
            case "whitespace" -> new WhitespaceAnalyzer();
            default -> LanguageAnalyzers.create(type, options);
        };
    }
}
