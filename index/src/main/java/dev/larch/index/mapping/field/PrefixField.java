package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.cost.Growth;
import java.io.IOException;
import org.apache.lucene.analysis.TokenFilter;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.ngram.EdgeNGramTokenFilter;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.IndexableFieldType;
import org.apache.lucene.search.ConstantScoreQuery;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** Holds the beginnings of tokens as terms, so that a prefix query is a term query. */
public final class PrefixField extends DerivedTextField {
    private static final int LONGEST = 20;

    private final int minChars;
    private final int maxChars;
    private final boolean shingled;
    private final NamedAnalyzer indexAnalyzer;
    private final NamedAnalyzer searchAnalyzer;

    private PrefixField(
            AnalyzedFieldType parent, IndexableFieldType luceneType, int minChars, int maxChars, int shingleSize) {
        super(parent, "_index_prefix", "prefix", luceneType);
        this.minChars = minChars;
        this.maxChars = maxChars;
        shingled = shingleSize > 1;
        Growth runs = shingled ? shingleGrowth(parent.indexAnalyzer(), shingleSize) : Growth.NONE;
        indexAnalyzer = extend(
                parent.indexAnalyzer(),
                tokens -> {
                    TokenStream source = shingled
                            ? ShingleField.shingles(new TrailingGap(tokens, shingleSize - 1), shingleSize)
                            : tokens;
                    return new EdgeNGramTokenFilter(source, minChars, maxChars, shingled);
                },
                runs.then(Growth.stacking(1 + (minChars + maxChars) / 2.0)));
        searchAnalyzer =
                shingled ? ShingleField.shingled(parent.searchAnalyzer(), shingleSize) : parent.searchAnalyzer();
    }

    static PrefixField forText(AnalyzedFieldType parent, JsonObject lengths) {
        IndexOptions postings = parent.hasPositions() ? parent.postings() : IndexOptions.DOCS;
        JsonFields fields = lengths.fields("index_prefixes");
        return new PrefixField(
                parent,
                LuceneFields.textType(postings, false, "no"),
                fields.integer("min_chars", 0),
                fields.integer("max_chars", 0),
                1);
    }

    /** The prefixes of runs of {@code size} tokens, and of the shorter runs at the end of the text. */
    static PrefixField forShingles(AnalyzedFieldType parent, int size) {
        return new PrefixField(parent, LuceneFields.textType(parent.postings(), false, "no"), 1, LONGEST, size);
    }

    static JsonObject normalize(Json json) {
        JsonFields fields = json.asObject("index_prefixes").fields("index_prefixes");
        int min = fields.integer("min_chars", 2);
        int max = fields.integer("max_chars", 5);
        fields.finish();
        if (min > max) {
            throw LarchException.illegalArgument("min_chars [" + min + "] must be less than max_chars [" + max + "]");
        }
        if (min < 1) {
            throw LarchException.illegalArgument("min_chars [" + min + "] must be greater than zero");
        }
        if (max >= LONGEST) {
            throw LarchException.illegalArgument("max_chars [" + max + "] must be less than 20");
        }
        return JsonObject.builder().put("min_chars", min).put("max_chars", max).build();
    }

    /** Whether the prefixes are those of runs of tokens, and not of single ones. */
    public boolean isOfShingles() {
        return shingled;
    }

    /** Whether this field holds a term for every token that starts with the prefix. */
    public boolean accepts(String prefix) {
        int length = prefix.codePointCount(0, prefix.length());
        return length >= minChars && length <= maxChars;
    }

    @Override
    public Query prefixQuery(
            String prefix, MultiTermQuery.@Nullable RewriteMethod rewrite, boolean ignoreCase, QueryScope scope) {
        if (ignoreCase || !accepts(prefix)) {
            return super.prefixQuery(prefix, rewrite, ignoreCase, scope);
        }
        Query term = termQuery(prefix, scope);
        boolean constant = rewrite == null
                || rewrite.equals(MultiTermQuery.CONSTANT_SCORE_REWRITE)
                || rewrite.equals(MultiTermQuery.CONSTANT_SCORE_BLENDED_REWRITE)
                || rewrite.equals(MultiTermQuery.CONSTANT_SCORE_BOOLEAN_REWRITE);
        return constant ? new ConstantScoreQuery(term) : term;
    }

    @Override
    public NamedAnalyzer indexAnalyzer() {
        return indexAnalyzer;
    }

    @Override
    public NamedAnalyzer searchAnalyzer() {
        return searchAnalyzer;
    }

    /** Adds empty positions after the last token, which the shingle filter pads, so that the last tokens start a run. */
    private static final class TrailingGap extends TokenFilter {
        private final PositionIncrementAttribute increment = addAttribute(PositionIncrementAttribute.class);
        private final int positions;

        TrailingGap(TokenStream input, int positions) {
            super(input);
            this.positions = positions;
        }

        @Override
        public boolean incrementToken() throws IOException {
            return input.incrementToken();
        }

        @Override
        public void end() throws IOException {
            super.end();
            increment.setPositionIncrement(increment.getPositionIncrement() + positions);
        }
    }
}
