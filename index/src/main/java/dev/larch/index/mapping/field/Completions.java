package dev.larch.index.mapping.field;

import org.apache.lucene.search.suggest.document.CompletionAnalyzer;

/**
 * What it takes to ask a field for completions.
 *
 * @param queryAnalyzer for Lucene's prefix and fuzzy completion queries
 */
public record Completions(CompletionAnalyzer queryAnalyzer, CompletionContexts contexts) {}
