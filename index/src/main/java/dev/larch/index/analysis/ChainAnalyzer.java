package dev.larch.index.analysis;

import java.io.Reader;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;

/** An analyzer put together from character filters, a tokenizer and token filters. */
final class ChainAnalyzer extends Analyzer {
    private final List<CharFilterPart> charFilters;
    private final TokenizerPart tokenizer;
    private final List<TokenFilterPart> filters;
    private final int offsetGap;

    ChainAnalyzer(
            List<CharFilterPart> charFilters, TokenizerPart tokenizer, List<TokenFilterPart> filters, int offsetGap) {
        this.charFilters = List.copyOf(charFilters);
        this.tokenizer = tokenizer;
        this.filters = List.copyOf(filters);
        this.offsetGap = offsetGap;
    }

    List<CharFilterPart> charFilters() {
        return charFilters;
    }

    TokenizerPart tokenizer() {
        return tokenizer;
    }

    List<TokenFilterPart> filters() {
        return filters;
    }

    List<String> searchOnlyFilters() {
        return filters.stream()
                .filter(TokenFilterPart::searchOnly)
                .map(TokenFilterPart::name)
                .toList();
    }

    ChainAnalyzer withFilters(List<TokenFilterPart> others) {
        return new ChainAnalyzer(charFilters, tokenizer, others, offsetGap);
    }

    ChainAnalyzer followedBy(TokenFilterPart filter) {
        return withFilters(Stream.concat(filters.stream(), Stream.of(filter)).toList());
    }

    @Override
    protected TokenStreamComponents createComponents(String field) {
        Tokenizer source = tokenizer.factory().get();
        return new TokenStreamComponents(source, new StackGuard(TokenFilterPart.applyAll(filters, source)));
    }

    @Override
    protected Reader initReader(String field, Reader source) {
        Reader reader = source;
        for (CharFilterPart filter : charFilters) {
            reader = filter.factory().apply(reader);
        }
        return reader;
    }

    @Override
    protected Reader initReaderForNormalization(String field, Reader source) {
        Reader reader = source;
        for (CharFilterPart filter : charFilters) {
            reader = filter.normalizing() ? filter.factory().apply(reader) : reader;
        }
        return reader;
    }

    @Override
    protected TokenStream normalize(String field, TokenStream source) {
        TokenStream stream = source;
        for (TokenFilterPart filter : filters) {
            stream = filter.normalizing() ? filter.factory().apply(stream) : stream;
        }
        return stream;
    }

    @Override
    public int getOffsetGap(String field) {
        return offsetGap;
    }
}
