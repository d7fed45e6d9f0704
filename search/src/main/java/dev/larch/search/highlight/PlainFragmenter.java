package dev.larch.search.highlight;

import dev.larch.common.error.LarchException;
import dev.larch.index.cost.TermTally;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.highlight.Highlighter;
import org.apache.lucene.search.highlight.InvalidTokenOffsetsException;
import org.apache.lucene.search.highlight.NullFragmenter;
import org.apache.lucene.search.highlight.QueryScorer;
import org.apache.lucene.search.highlight.SimpleFragmenter;
import org.apache.lucene.search.highlight.SimpleHTMLFormatter;
import org.apache.lucene.search.highlight.SimpleSpanFragmenter;
import org.apache.lucene.search.highlight.TextFragment;

/** The {@code plain} highlighter: Lucene's classic one, which analyzes each value anew. */
final class PlainFragmenter implements Fragmenter {
    /** For a phrase, Lucene keeps the attributes of every token. */
    private static final int BYTES_PER_TOKEN = 200;

    private final HighlightedField field;
    private final HighlightOptions.Fragments wanted;
    private final Highlighter highlighter;

    PlainFragmenter(HighlightedField field) {
        this.field = field;
        this.wanted = field.options().fragments();
        HighlightOptions.Markup markup = field.options().markup();
        QueryScorer scorer = new QueryScorer(
                QueryLeaves.anyOf(field.clauses()), field.options().requireFieldMatch() ? field.name() : null);
        highlighter = new Highlighter(
                new SimpleHTMLFormatter(
                        markup.preTags().getFirst(), markup.postTags().getFirst()),
                markup::encode,
                scorer);
        highlighter.setMaxDocCharsToAnalyze(Integer.MAX_VALUE);
        highlighter.setTextFragmenter(
                switch (wanted.count() == 0 ? "whole" : wanted.fragmenter()) {
                    case "whole" -> new NullFragmenter();
                    case "simple" -> new SimpleFragmenter(wanted.size());
                    case "span" -> new SimpleSpanFragmenter(scorer, wanted.size());
                    default ->
                        throw LarchException.illegalArgument("unknown fragmenter option [" + wanted.fragmenter()
                                + "] for the field [" + field.name() + "]");
                });
    }

    @Override
    public List<String> fragments(LeafReader reader, int doc, List<String> values) throws IOException {
        List<TextFragment> found = new ArrayList<>();
        for (String value : values) {
            field.checkAnalyzable(value);
            TermTally.requireRoom(field.analyzer(), field.name(), List.of(value), BYTES_PER_TOKEN);
            int most = Math.clamp(wanted.count(), 1, value.length() + 1);
            try (TokenStream tokens = field.analyzer().tokenStream(field.name(), value)) {
                Arrays.stream(highlighter.getBestTextFragments(tokens, value, false, most))
                        .filter(fragment -> fragment != null && fragment.getScore() > 0)
                        .forEach(found::add);
            } catch (InvalidTokenOffsetsException failure) {
                throw LarchException.illegalArgument(
                        "Failed to highlight field [" + field.name() + "]: " + failure.getMessage());
            }
        }
        if (found.isEmpty()) {
            return beginning(values.getFirst());
        }
        if (wanted.byScore()) {
            found.sort(Comparator.comparingDouble(TextFragment::getScore).reversed());
        }
        return found.stream()
                .limit(wanted.count() == 0 ? values.size() : wanted.count())
                .map(TextFragment::toString)
                .toList();
    }

    /** The text up to the end of the last token that fits into {@code no_match_size}. */
    private List<String> beginning(String value) throws IOException {
        if (wanted.noMatchSize() <= 0) {
            return List.of();
        }
        int end = 0;
        try (TokenStream tokens = field.analyzer().tokenStream(field.name(), value)) {
            OffsetAttribute offsets = tokens.addAttribute(OffsetAttribute.class);
            tokens.reset();
            while (tokens.incrementToken()) {
                if (offsets.endOffset() <= Math.min(wanted.noMatchSize(), value.length())) {
                    end = offsets.endOffset();
                }
            }
            tokens.end();
        }
        return end == 0 ? List.of() : List.of(field.options().markup().encode(value.substring(0, end)));
    }
}
