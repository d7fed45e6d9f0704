package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.index.cost.Growth;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.DelegatingAnalyzerWrapper;

/** An analyzer or normalizer under the name that mappings and queries know it by. Thread-safe; never closed. */
public final class NamedAnalyzer extends DelegatingAnalyzerWrapper implements Growth.Known {
    /** The positions between two values of a field, which keep a phrase from matching across them. */
    public static final int DEFAULT_POSITION_GAP = 100;

    private final String name;
    private final Analyzer analyzer;
    private final int positionGap;
    private final Growth growth;

    public NamedAnalyzer(String name, Analyzer analyzer) {
        this(name, analyzer, DEFAULT_POSITION_GAP);
    }

    public NamedAnalyzer(String name, Analyzer analyzer, int positionGap) {
        this(name, analyzer, positionGap, Growth.of(analyzer));
    }

    /** For an analyzer that wraps another, and so does not know its own growth. */
    public NamedAnalyzer(String name, Analyzer analyzer, int positionGap, Growth growth) {
        super(analyzer.getReuseStrategy());
        this.name = name;
        this.analyzer = analyzer;
        this.positionGap = positionGap;
        this.growth = growth;
    }

    @Override
    public Growth growth() {
        return growth;
    }

    public String name() {
        return name;
    }

    public Analyzer analyzer() {
        return analyzer;
    }

    public NamedAnalyzer withPositionGap(int gap) {
        return gap == positionGap ? this : new NamedAnalyzer(name, analyzer, gap, growth);
    }

    /** Refuses an analyzer that has a filter marked {@code updateable}, which only searches may use. */
    public void checkUsableForIndexing() {
        if (analyzer instanceof ChainAnalyzer chain
                && !chain.searchOnlyFilters().isEmpty()) {
            throw LarchException.illegalArgument("analyzer [" + name + "] contains filters " + chain.searchOnlyFilters()
                    + " that are not allowed to run in index time mode.");
        }
    }

    @Override
    public int getPositionIncrementGap(String field) {
        return positionGap;
    }

    @Override
    protected Analyzer getWrappedAnalyzer(String field) {
        return analyzer;
    }

    @Override
    public String toString() {
        return name;
    }
}
