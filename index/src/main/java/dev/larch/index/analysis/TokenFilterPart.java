package dev.larch.index.analysis;

import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.TokenStream;
import org.jspecify.annotations.Nullable;

/**
 * A token filter of a chain.
 *
 * @param normalizing whether it maps each token to one token, so that it also suits normalizers and wildcard terms
 * @param forSynonyms what it does to the rules of a synonym filter that follows it; null if it would spoil them
 * @param searchOnly whether it is marked {@code updateable}
 */
record TokenFilterPart(
        String name,
        UnaryOperator<TokenStream> factory,
        boolean normalizing,
        @Nullable UnaryOperator<TokenStream> forSynonyms,
        boolean searchOnly) {

    static TokenFilterPart plain(String name, UnaryOperator<TokenStream> factory) {
        return new TokenFilterPart(name, factory, false, factory, false);
    }

    static TokenFilterPart normalizing(String name, UnaryOperator<TokenStream> factory) {
        return new TokenFilterPart(name, factory, true, factory, false);
    }

    /** A filter that puts several tokens at one position. */
    static TokenFilterPart stacking(String name, UnaryOperator<TokenStream> factory) {
        return new TokenFilterPart(name, factory, false, null, false);
    }

    /** Passes a stream through filters in order. */
    static TokenStream applyAll(List<TokenFilterPart> filters, TokenStream source) {
        TokenStream stream = source;
        for (TokenFilterPart filter : filters) {
            stream = filter.factory().apply(stream);
        }
        return stream;
    }
}
