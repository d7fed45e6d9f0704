package dev.larch.index.analysis;

import dev.larch.common.text.Scalars;
import dev.larch.index.cost.Growth;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.miscellaneous.ConditionalTokenFilter;
import org.apache.lucene.analysis.miscellaneous.RemoveDuplicatesTokenFilter;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.util.AttributeSource;
import org.jspecify.annotations.Nullable;

/** Repeats each token once for each of several chains of filters, all at the same position. */
final class MultiplexerFilter extends TokenFilter {
    private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);
    private final int branchCount;
    private AttributeSource.@Nullable State token;
    private int branch;

    private MultiplexerFilter(TokenStream input, int branchCount) {
        super(input);
        this.branchCount = branchCount;
    }

    static FilterRecipe recipe(PartOptions options) {
        boolean preserve = options.bool("preserve_original", true);
        return (before, others) -> {
            List<List<TokenFilterPart>> branches = new ArrayList<>();
            if (preserve) {
                branches.add(List.of());
            }
            for (String names : options.list("filters")) {
                ChainAnalyzer chain = before;
                for (String name : Scalars.splitCommas(names)) {
                    chain = chain.followedBy(others.apply(name, chain));
                }
                branches.add(chain.filters()
                        .subList(before.filters().size(), chain.filters().size()));
            }
            Growth growth = branches.stream()
                    .map(TokenFilterPart::growthOf)
                    .reduce(Growth::beside)
                    .orElse(Growth.NONE);
            return TokenFilterPart.stacking(options.name(), input -> multiplex(input, branches, before.growth()))
                    .growing(growth.with(Growth.Trait.STACKS));
        };
    }

    private static TokenStream multiplex(TokenStream input, List<List<TokenFilterPart>> branches, Growth before) {
        MultiplexerFilter repeater = new MultiplexerFilter(input, branches.size());
        TokenStream stream = repeater;
        for (int index = 0; index < branches.size(); index++) {
            int number = index;
            stream =
                    new ConditionalTokenFilter(
                            stream, inner -> TokenFilterPart.applyAll(branches.get(number), inner, before)) {
                        @Override
                        protected boolean shouldFilter() {
                            return repeater.branch == number;
                        }
                    };
        }
        return UniqueFilter.metered(new RemoveDuplicatesTokenFilter(stream), true);
    }

    @Override
    public boolean incrementToken() throws IOException {
        if (token != null && branch + 1 < branchCount) {
            restoreState(token);
            increment.setPositionIncrement(0);
            branch++;
            return true;
        }
        branch = 0;
        token = input.incrementToken() ? captureState() : null;
        return token != null;
    }

    @Override
    public void reset() throws IOException {
        super.reset();
        token = null;
        branch = 0;
    }
}
