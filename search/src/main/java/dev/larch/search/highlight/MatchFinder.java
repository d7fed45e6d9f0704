package dev.larch.search.highlight;

import dev.larch.index.cost.TermTally;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.analysis.CharArrayMap;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.uhighlight.FieldOffsetStrategy;
import org.apache.lucene.search.uhighlight.OffsetsEnum;
import org.apache.lucene.search.uhighlight.UHComponents;
import org.apache.lucene.search.uhighlight.UnifiedHighlighter;
import org.apache.lucene.search.uhighlight.UnifiedHighlighter.OffsetSource;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Finds where a query matches in a field's text, from offsets in the index or else by analyzing it. */
final class MatchFinder {
    /** Stands between the values of a field in the text that is highlighted. */
    static final char VALUE_SEPARATOR = '\0';

    /** Any token may be a match, though few are. */
    private static final int BYTES_PER_TOKEN = 16;

    private final HighlightedField field;
    private final IndexSearcher searcher;
    private final boolean vectorOffsets;
    private final Map<OffsetSource, FieldOffsetStrategy> strategies = new EnumMap<>(OffsetSource.class);
    private final @Nullable CharArrayMap<BytesRef> plainTerms;

    /** A stretch of text that matches {@code term}, which occurs {@code frequency} times in the whole text. */
    record Match(int start, int end, BytesRef term, int frequency) {}

    MatchFinder(HighlightedField field, IndexSearcher searcher, boolean vectorOffsets) {
        this.vectorOffsets = vectorOffsets;
        this.field = field;
        this.searcher = searcher;
        this.plainTerms = plainTerms(field.clauses().keySet());
    }

    private static @Nullable CharArrayMap<BytesRef> plainTerms(Set<Query> clauses) {
        CharArrayMap<BytesRef> terms = new CharArrayMap<>(clauses.size(), false);
        for (Query clause : clauses) {
            if (!(clause instanceof TermQuery query)) {
                return null;
            }
            terms.put(query.getTerm().text(), query.getTerm().bytes());
        }
        return terms;
    }

    /** The matches in the order of the text, which is the values joined by {@link #VALUE_SEPARATOR}. */
    List<Match> find(LeafReader reader, int doc, List<String> values, String text) throws IOException {
        OffsetSource source = offsetSource(reader.getFieldInfos().fieldInfo(field.name()));
        if (source == OffsetSource.ANALYSIS) {
            field.checkAnalyzable(text);
            TermTally.requireRoom(field.analyzer(), field.name(), values, BYTES_PER_TOKEN);
            if (plainTerms != null) {
                return findTerms(values, plainTerms);
            }
        }
        List<Match> matches = new ArrayList<>();
        FieldOffsetStrategy strategy = strategies.computeIfAbsent(source, new Strategies()::create);
        try (OffsetsEnum offsets = strategy.getOffsetsEnum(reader, doc, text)) {
            while (offsets.nextPosition() && offsets.startOffset() < text.length()) {
                int end = Math.min(offsets.endOffset(), text.length());
                matches.add(
                        new Match(offsets.startOffset(), end, BytesRef.deepCopyOf(offsets.getTerm()), offsets.freq()));
            }
        }
        return matches;
    }

    private OffsetSource offsetSource(@Nullable FieldInfo info) {
        if (info != null && info.getIndexOptions() == IndexOptions.DOCS_AND_FREQS_AND_POSITIONS_AND_OFFSETS) {
            return OffsetSource.POSTINGS;
        }
        return info != null && vectorOffsets ? OffsetSource.TERM_VECTORS : OffsetSource.ANALYSIS;
    }

    /** One pass over the tokens. Only phrases and patterns are worth indexing the text in memory. */
    private List<Match> findTerms(List<String> values, CharArrayMap<BytesRef> terms) throws IOException {
        List<Match> matches = new ArrayList<>();
        Map<BytesRef, Integer> frequencies = new HashMap<>();
        int base = 0;
        for (String value : values) {
            try (TokenStream tokens = field.analyzer().tokenStream(field.name(), value)) {
                CharTermAttribute token = tokens.addAttribute(CharTermAttribute.class);
                OffsetAttribute offsets = tokens.addAttribute(OffsetAttribute.class);
                tokens.reset();
                while (tokens.incrementToken()) {
                    BytesRef term = terms.get(token.buffer(), 0, token.length());
                    if (term != null) {
                        int end = Math.min(offsets.endOffset(), value.length());
                        matches.add(new Match(base + Math.min(offsets.startOffset(), end), base + end, term, 0));
                        frequencies.merge(term, 1, Integer::sum);
                    }
                }
                tokens.end();
            }
            base += value.length() + 1;
        }
        matches.replaceAll(
                match -> new Match(match.start, match.end, match.term, frequencies.getOrDefault(match.term, 1)));
        matches.sort(Comparator.comparingInt(Match::start));
        return matches;
    }

    /** Opens up the offset strategies of Lucene's unified highlighter. */
    private final class Strategies extends UnifiedHighlighter {
        Strategies() {
            super(builder(MatchFinder.this.searcher, field.analyzer())
                    .withFieldMatcher(field.queryFields())
                    .withWeightMatches(false));
        }

        FieldOffsetStrategy create(OffsetSource source) {
            Query query = QueryLeaves.anyOf(field.clauses());
            UHComponents components = getHighlightComponents(field.name(), query, extractTerms(query));
            boolean needsEveryTerm = components.automata() == null
                    || components.automata().length > 0
                    || components.phraseHelper().willRewrite();
            boolean analyze = source == OffsetSource.POSTINGS && needsEveryTerm;
            return getOffsetStrategy(analyze ? OffsetSource.ANALYSIS : source, components);
        }
    }
}
