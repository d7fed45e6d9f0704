package dev.larch.index.analysis;

import dev.larch.index.cost.Growth;
import java.io.Reader;
import java.util.List;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.Tokenizer;

/** An analyzer put together from character filters, a tokenizer and token filters. */
final class ChainAnalyzer extends Analyzer implements Growth.Known {
    private final List<CharFilterPart> charFilters;
    private final TokenizerPart tokenizer;
    private final List<TokenFilterPart> filters;
    private final List<TokenFilterPart> normalizing;
    private final int offsetGap;
    private final Growth growth;

    ChainAnalyzer(
            List<CharFilterPart> charFilters, TokenizerPart tokenizer, List<TokenFilterPart> filters, int offsetGap) {
        this.charFilters = List.copyOf(charFilters);
        this.tokenizer = tokenizer;
        this.filters = List.copyOf(filters);
        this.normalizing = filters.stream().filter(TokenFilterPart::normalizing).toList();
        this.offsetGap = offsetGap;
        this.growth = charFilters.stream()
                .map(CharFilterPart::growth)
                .reduce(Growth.NONE, Growth::then)
                .then(tokenizer.growth())
                .then(TokenFilterPart.growthOf(filters));
    }

    @Override
    public Growth growth() {
        return growth;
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
        TokenStream tokens = tokenizer.growth().expands() ? TokenMeters.made(source) : source;
        return new TokenStreamComponents(
                source, new StackGuard(TokenFilterPart.applyAll(filters, tokens, tokenizer.growth())));
    }

    @Override
    protected Reader initReader(String field, Reader source) {
        Reader reader = TextMeters.begin(source);
        for (CharFilterPart filter : charFilters) {
            reader = filter.apply(reader);
        }
        return tokenizer.guard().apply(reader);
    }

    @Override
    protected Reader initReaderForNormalization(String field, Reader source) {
        Reader reader = TextMeters.begin(source);
        for (CharFilterPart filter : charFilters) {
            reader = filter.normalizing() ? filter.apply(reader) : reader;
        }
        return reader;
    }

    @Override
    protected TokenStream normalize(String field, TokenStream source) {

        return TokenFilterPart.applyAll(normalizing, source, TokenizerPart.KEYWORD.growth());
    }

    @Override
    public int getOffsetGap(String field) {
        return offsetGap;
    }
}
