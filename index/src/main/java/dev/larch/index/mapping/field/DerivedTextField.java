package dev.larch.index.mapping.field;

import dev.larch.index.analysis.ExtendedAnalyzer;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.cost.Growth;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.GraphTokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;

/** A field that indexes the text of its parent once more, with further token filters. */
public abstract class DerivedTextField extends TermBasedFieldType {
    private final IndexableFieldType luceneType;

    DerivedTextField(AnalyzedFieldType parent, String suffix, String typeName, IndexableFieldType luceneType) {
        super(FieldTypes.internal(
                parent.name() + "." + suffix, typeName, parent.definition().index()));
        this.luceneType = luceneType;
    }

    static NamedAnalyzer extend(NamedAnalyzer analyzer, UnaryOperator<TokenStream> filters, Growth growth) {
        Analyzer extended = new ExtendedAnalyzer(analyzer.analyzer(), filters, growth);
        return new NamedAnalyzer(analyzer.name(), extended, analyzer.getPositionIncrementGap(""));
    }

    /** A run of tokens starts at each one, along every path through those that are stacked. */
    static Growth shingleGrowth(NamedAnalyzer analyzer, int size) {
        return Growth.times(
                2 * size * (analyzer.growth().has(Growth.Trait.STACKS) ? GraphTokenFilter.MAX_GRAPH_STACK_SIZE : 1));
    }

    @Override
    public final void index(SourceValue value, FieldSink sink) {
        sink.add(LuceneFields.text(name(), luceneType, value.text()));
    }

    public final IndexableFieldType luceneType() {
        return luceneType;
    }

    @Override
    public final boolean isTokenized() {
        return true;
    }

    @Override
    public final boolean hasPositions() {
        return luceneType.indexOptions().compareTo(IndexOptions.DOCS_AND_FREQS_AND_POSITIONS) >= 0;
    }

    @Override
    public final boolean hasNorms() {
        return !luceneType.omitNorms();
    }

    @Override
    public final Query existsQuery() {
        return hasNorms()
                ? new FieldExistsQuery(name())
                : new ConstantScoreQuery(new PrefixQuery(new Term(name(), "")));
    }

    @Override
    public final boolean showsExistence() {
        return false;
    }
}
