package dev.larch.index.analysis;

import dev.larch.index.cost.Growth;
import java.io.Reader;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.AnalyzerWrapper;
import org.apache.lucene.analysis.TokenStream;

/** An analyzer with further token filters, which a field type adds to the one that its mapping names. */
public final class ExtendedAnalyzer extends AnalyzerWrapper implements Growth.Known {
    private final Analyzer analyzer;
    private final UnaryOperator<TokenStream> filters;
    private final Growth growth;

    /** {@code added} is the growth of the filters alone. */
    public ExtendedAnalyzer(Analyzer analyzer, UnaryOperator<TokenStream> filters, Growth added) {
        super(PER_FIELD_REUSE_STRATEGY);
        this.analyzer = analyzer;
        this.filters = filters;
        this.growth = Growth.of(analyzer).then(added);
    }

    @Override
    public Growth growth() {
        return growth;
    }

    @Override
    protected Analyzer getWrappedAnalyzer(String field) {
        return analyzer;
    }

    @Override
    protected Reader wrapReader(String field, Reader reader) {
        return TextMeters.begin(reader);
    }

    @Override
    protected TokenStreamComponents wrapComponents(String field, TokenStreamComponents components) {
        TokenStream tokens = TokenMeters.made(filters.apply(components.getTokenStream()));
        return new TokenStreamComponents(components.getSource(), tokens);
    }
}
