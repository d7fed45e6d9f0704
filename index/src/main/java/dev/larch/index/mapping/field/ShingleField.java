package dev.larch.index.mapping.field;

import dev.larch.index.analysis.NamedAnalyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.shingle.FixedShingleFilter;
import org.jspecify.annotations.Nullable;

/** Holds each run of a fixed number of neighbouring tokens as one term, joined by spaces. */
public final class ShingleField extends DerivedTextField {
    private final int size;
    private final @Nullable PrefixField prefixField;
    private final NamedAnalyzer indexAnalyzer;
    private final NamedAnalyzer searchAnalyzer;
    private final NamedAnalyzer searchQuoteAnalyzer;

    ShingleField(AnalyzedFieldType parent, String suffix, int size, @Nullable PrefixField prefixField) {
        super(parent, suffix, prefixField == null ? "phrase" : parent.typeName(), parent.luceneType());
        this.size = size;
        this.prefixField = prefixField;

        indexAnalyzer = shingled(parent.indexAnalyzer(), size);
        searchAnalyzer = shingled(parent.searchAnalyzer(), size);
        searchQuoteAnalyzer = shingled(parent.searchQuoteAnalyzer(), size);
    }

    static NamedAnalyzer shingled(NamedAnalyzer analyzer, int size) {
        return extend(analyzer, tokens -> shingles(tokens, size), shingleGrowth(analyzer, size));
    }

    static TokenStream shingles(TokenStream tokens, int size) {
        return new FixedShingleFilter(tokens, size, " ", "");
    }

    public int size() {
        return size;
    }

    /** The prefixes that the {@code search_as_you_type} field around this one keeps. */
    @Override
    public @Nullable PrefixField prefixField() {
        return prefixField;
    }

    @Override
    public NamedAnalyzer indexAnalyzer() {
        return indexAnalyzer;
    }

    @Override
    public NamedAnalyzer searchAnalyzer() {
        return searchAnalyzer;
    }

    @Override
    public NamedAnalyzer searchQuoteAnalyzer() {
        return searchQuoteAnalyzer;
    }
}
