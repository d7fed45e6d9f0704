package dev.larch.index.analysis;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.index.cost.Growth;
import dev.larch.index.cost.WorkBudget;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.synonym.SolrSynonymParser;
import org.apache.lucene.analysis.synonym.SynonymFilter;
import org.apache.lucene.analysis.synonym.SynonymGraphFilter;
import org.apache.lucene.analysis.synonym.SynonymMap;
import org.apache.lucene.analysis.synonym.WordnetSynonymParser;
import org.apache.lucene.util.CharsRef;
import org.apache.lucene.util.CharsRefBuilder;
import org.apache.lucene.util.IOSupplier;
import org.jspecify.annotations.Nullable;

/** Builds synonym filters. Their rules pass through the chain before them, so that they match its tokens. */
final class Synonyms {
    private Synonyms() {}

    /** The older filter is deprecated in Lucene, but it is the one that suits indexing without flattening. */
    @SuppressWarnings("deprecation")
    static FilterRecipe recipe(boolean graph, PartOptions options) {
        String rules = String.join("\n", options.requiredLines("synonyms"));
        boolean searchOnly = options.bool("updateable", false);
        return (before, _) -> {
            Expansion expansion = new Expansion();
            SynonymMap map = parse(rules, ruleAnalyzer(before), options, expansion);
            UnaryOperator<TokenStream> factory;
            if (map.fst == null) {
                factory = UnaryOperator.identity();
            } else if (graph) {
                factory = input -> new SynonymGraphFilter(input, map, false);
            } else {
                factory = input -> new SynonymFilter(input, map, false);
            }
            return new TokenFilterPart(
                    options.name(), factory, false, UnaryOperator.identity(), searchOnly, expansion.growth());
        };
    }

    private static Analyzer ruleAnalyzer(ChainAnalyzer before) {
        List<TokenFilterPart> filters = new ArrayList<>();
        for (TokenFilterPart filter : before.filters()) {
            UnaryOperator<TokenStream> forSynonyms = filter.forSynonyms();
            if (forSynonyms == null) {
                throw LarchException.illegalArgument(
                        "Token filter [" + filter.name() + "] cannot be used to parse synonyms");
            }
            filters.add(TokenFilterPart.plain(filter.name(), forSynonyms));
        }
        return before.withFilters(filters);
    }

    private static SynonymMap parse(String rules, Analyzer analyzer, PartOptions options, Expansion expansion) {
        boolean expand = options.bool("expand", true);
        boolean lenient = options.bool("lenient", false);
        try (analyzer) {
            SynonymMap.Parser parser = options.text("format", "solr").equalsIgnoreCase("wordnet")
                    ? new WordnetRules(expand, lenient, analyzer, expansion)
                    : new SolrRules(expand, lenient, analyzer, expansion);
            parser.parse(new StringReader(rules));
            return parser.build();
        } catch (ParseException | IOException failure) {
            LarchException cause = failure.getCause() == null
                    ? ErrorCode.PARSE.error(String.valueOf(failure.getMessage()))
                    : ErrorCode.PARSE.error(
                            String.valueOf(failure.getMessage()),
                            LarchException.illegalArgument(
                                    String.valueOf(failure.getCause().getMessage())));
            throw ErrorCode.ILLEGAL_ARGUMENT.error("failed to build synonyms", cause);
        }
    }

    /** With {@code lenient}, a phrase that analysis spoils becomes empty, and its pairs are left out. */
    private static CharsRef analyzeOrEmpty(IOSupplier<CharsRef> analysis, boolean lenient) throws IOException {
        try {
            return analysis.get();
        } catch (IllegalArgumentException spoiled) {
            if (!lenient) {
                throw spoiled;
            }
            return new CharsRef();
        }
    }

    /** Finds the phrase whose synonyms are the longest for its own length. */
    private static final class Expansion {
        private static final int BYTES_PER_PAIR = 32;

        private final Map<CharsRef, Long> outputByInput = new HashMap<>();
        private final @Nullable WorkBudget budget = WorkBudget.entered();
        private double factor;

        /** A rule of n words makes n squared pairs, which counts where a request brings the rules. */
        void add(CharsRef from, CharsRef to) {
            if (budget != null) {
                budget.step(to.length);
                budget.hold(BYTES_PER_PAIR);
            }
            long output = outputByInput.merge(CharsRef.deepCopyOf(from), (long) to.length, Long::sum);
            factor = Math.max(factor, (double) output / from.length);
        }

        Growth growth() {
            return Growth.stacking(1 + factor);
        }
    }

    private static final class SolrRules extends SolrSynonymParser {
        private final boolean lenient;
        private final Expansion expansion;

        SolrRules(boolean expand, boolean lenient, Analyzer analyzer, Expansion expansion) {
            super(true, expand, analyzer);
            this.expansion = expansion;
            this.lenient = lenient;
        }

        @Override
        public CharsRef analyze(String text, CharsRefBuilder reuse) throws IOException {
            return analyzeOrEmpty(() -> super.analyze(text, reuse), lenient);
        }

        @Override
        public void add(CharsRef from, CharsRef to, boolean keepOriginal) {
            if (from.length > 0 && to.length > 0) {
                expansion.add(from, to);
                super.add(from, to, keepOriginal);
            }
        }
    }

    private static final class WordnetRules extends WordnetSynonymParser {
        private final boolean lenient;
        private final Expansion expansion;

        WordnetRules(boolean expand, boolean lenient, Analyzer analyzer, Expansion expansion) {
            super(true, expand, analyzer);
            this.expansion = expansion;
            this.lenient = lenient;
        }

        @Override
        public void parse(Reader rules) throws IOException, ParseException {
            try {
                super.parse(rules);
            } catch (IndexOutOfBoundsException _) {
                throw new ParseException("Invalid synonym rule: not in WordNet's format", 0);
            }
        }

        @Override
        public CharsRef analyze(String text, CharsRefBuilder reuse) throws IOException {
            return analyzeOrEmpty(() -> super.analyze(text, reuse), lenient);
        }

        @Override
        public void add(CharsRef from, CharsRef to, boolean keepOriginal) {
            if (from.length > 0 && to.length > 0) {
                expansion.add(from, to);
                super.add(from, to, keepOriginal);
            }
        }
    }
}
