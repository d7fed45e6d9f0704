package dev.larch.index.analysis;

import dev.larch.index.cost.Growth;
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
        boolean searchOnly,
        Growth growth) {

    TokenFilterPart(
            String name,
            UnaryOperator<TokenStream> factory,
            boolean normalizing,
            @Nullable UnaryOperator<TokenStream> forSynonyms,
            boolean searchOnly) {
        this(name, factory, normalizing, forSynonyms, searchOnly, Growth.NONE);
    }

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

    /** Every filter that can give out more than it takes in must say so. */
    TokenFilterPart growing(Growth most) {
        return new TokenFilterPart(name, factory, normalizing, forSynonyms, searchOnly, most);
    }

    static Growth growthOf(List<TokenFilterPart> filters) {
        return filters.stream().map(TokenFilterPart::growth).reduce(Growth.NONE, Growth::then);
    }

    /** Passes a stream through filters in order. {@code before} is the growth of what made the stream. */
    static TokenStream applyAll(List<TokenFilterPart> filters, TokenStream source, Growth before) {
        boolean longTokens = before.has(Growth.Trait.LONG_TOKENS);
        TokenStream stream = source;
        for (TokenFilterPart filter : filters) {
            if (longTokens && filter.growth.has(Growth.Trait.SHIFTS)) {
                stream = TokenMeters.beforeShifting(stream);
            }
            stream = filter.factory.apply(stream);
            if (filter.growth.expands()) {
                stream = TokenMeters.made(stream);
            }
            longTokens |= filter.growth.has(Growth.Trait.LONG_TOKENS);
        }
        return stream;
    }
}
