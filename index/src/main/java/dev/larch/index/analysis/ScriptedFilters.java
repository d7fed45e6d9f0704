package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.index.cost.Growth;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptLimits;
import dev.larch.script.ScriptSource;
import dev.larch.script.painless.PainlessProgram;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.FilteringTokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.miscellaneous.ConditionalTokenFilter;

/** The token filters that ask a script about each token. */
final class ScriptedFilters {
    private ScriptedFilters() {}

    static UnaryOperator<TokenStream> predicate(PartOptions options) {
        Script script = compile(options);
        return input -> new FilteringTokenFilter(input) {
            private final ScriptToken token = new ScriptToken(this, script);

            @Override
            protected boolean accept() {
                return token.testNext();
            }

            @Override
            public void reset() throws IOException {
                super.reset();
                token.reset();
            }
        };
    }

    static FilterRecipe condition(PartOptions options) {
        Script script = compile(options);
        if (options.list("filter").isEmpty()) {
            throw LarchException.illegalArgument(
                    "Empty list of filters provided to tokenfilter [" + options.name() + "]");
        }
        return (before, others) -> {
            List<TokenFilterPart> filters = new ArrayList<>();
            ChainAnalyzer chain = before;
            for (String name : options.list("filter")) {
                filters.add(others.apply(name, chain));
                chain = chain.followedBy(filters.getLast());
            }
            return TokenFilterPart.plain(options.name(), input -> conditional(input, filters, script, before.growth()))
                    .growing(TokenFilterPart.growthOf(filters).with(Growth.Trait.UNPREDICTABLE));
        };
    }

    private static TokenStream conditional(
            TokenStream input, List<TokenFilterPart> filters, Script script, Growth before) {
        return new ConditionalTokenFilter(input, inner -> TokenFilterPart.applyAll(filters, inner, before)) {
            private final ScriptToken token = new ScriptToken(this, script);

            @Override
            protected boolean shouldFilter() {
                return token.testNext();
            }

            @Override
            public void reset() throws IOException {
                super.reset();
                token.reset();
            }
        };
    }

    private static Script compile(PartOptions options) {
        Json definition = options.has("script")
                ? Json.of(options.required("script"))
                : options.values().under("script.").toNestedJson();
        ScriptSource source = ScriptSource.parse(definition);
        if (source.id() != null) {
            throw LarchException.illegalArgument("Cannot use stored scripts in tokenfilter [" + options.name() + "]");
        }
        return PainlessProgram.compile(
                        source.idOrSource(), source.idOrSource(), ScriptContext.ANALYSIS, ScriptLimits.DEFAULT)
                .withParams(source.params());
    }
}
