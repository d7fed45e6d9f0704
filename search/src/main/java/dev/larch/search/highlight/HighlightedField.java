package dev.larch.search.highlight;

import dev.larch.common.error.LarchException;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.search.Query;

/**
 * A field to highlight, with what the query looks for in it.
 *
 * @param keyword whether each value is one term, which is never cut into fragments
 * @param queryFields the fields of the query whose clauses count
 * @param clauses those clauses, with their boosts
 * @param maxAnalyzedLength the longest text that may be analyzed anew
 */
record HighlightedField(
        String name,
        Analyzer analyzer,
        boolean keyword,
        HighlightOptions options,
        Predicate<String> queryFields,
        Map<Query, Float> clauses,
        int maxAnalyzedLength) {

    void checkAnalyzable(String text) {
        if (text.length() > maxAnalyzedLength) {
            throw LarchException.illegalArgument("The length of [" + name + "] field has exceeded ["
                    + maxAnalyzedLength + "] - maximum allowed to be analyzed for highlighting. This maximum can be "
                    + "set by changing the [index.highlight.max_analyzed_offset] index level setting. For large "
                    + "texts, indexing with offsets or term vectors is recommended!");
        }
    }
}
