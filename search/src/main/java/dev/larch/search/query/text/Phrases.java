package dev.larch.search.query.text;

import dev.larch.common.error.LarchException;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.PrefixField;
import dev.larch.index.mapping.field.ShingleField;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryContext;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.lucene.index.Term;
import org.apache.lucene.queries.spans.FieldMaskingSpanQuery;
import org.apache.lucene.queries.spans.SpanMultiTermQueryWrapper;
import org.apache.lucene.queries.spans.SpanNearQuery;
import org.apache.lucene.queries.spans.SpanOrQuery;
import org.apache.lucene.queries.spans.SpanQuery;
import org.apache.lucene.queries.spans.SpanTermQuery;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.MultiPhraseQuery;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.PrefixQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SynonymQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Builds the queries for words in a row, and uses the helper fields that make those faster where there are some. */
final class Phrases {
    private Phrases() {}

    static Query of(String field, List<AnalyzedText.Slot> slots, int slop) {
        if (slots.stream().allMatch(slot -> slot.terms().size() == 1)) {
            PhraseQuery.Builder phrase = new PhraseQuery.Builder().setSlop(slop);
            slots.forEach(slot -> phrase.add(new Term(field, slot.terms().getFirst()), slot.position()));
            return phrase.build();
        }
        MultiPhraseQuery.Builder phrase = new MultiPhraseQuery.Builder().setSlop(slop);
        slots.forEach(slot -> phrase.add(terms(field, slot), slot.position()));
        return phrase.build();
    }

    static Term[] terms(String field, AnalyzedText.Slot slot) {
        return slot.terms().stream().map(term -> new Term(field, term)).toArray(Term[]::new);
    }

    static Query phrase(FieldType field, List<AnalyzedText.Slot> slots, int slop) {
        checkPositions(field);
        ShingleField shingles = slop == 0 ? shinglesFor(field, slots) : null;
        return shingles == null ? of(field.name(), slots, slop) : of(shingles.name(), joined(slots, shingles), 0);
    }

    static Query phrasePrefix(FieldType field, List<AnalyzedText.Slot> slots, int slop, int maxExpansions) {
        if (slots.size() > 1) {
            checkPositions(field);
        }
        ShingleField shingles = slop == 0 && field.hasPrefixesOfShingles() ? shinglesFor(field, slots) : null;
        if (shingles != null) {
            return phrasePrefix(shingles, joined(slots, shingles), 0, maxExpansions);
        }
        PrefixField prefixes = field.prefixField();
        AnalyzedText.Slot last = slots.getLast();
        if (prefixes == null
                || slop > 0
                || (slots.size() == 1 && field.hasPrefixesOfShingles())
                || !prefixes.hasPositions()
                || !last.terms().stream().allMatch(term -> prefixes.accepts(term.utf8ToString()))) {
            return new PhrasePrefixQuery(field.name(), slots, slop, maxExpansions);
        }
        if (slots.size() == 1) {
            SynonymQuery.Builder any = new SynonymQuery.Builder(prefixes.name());
            last.terms().forEach(term -> any.addTerm(term, 1));
            return any.build();
        }
        List<SpanQuery> spans = new ArrayList<>();
        slots.subList(0, slots.size() - 1).forEach(slot -> spans.add(anyTerm(field.name(), slot)));
        spans.add(new FieldMaskingSpanQuery(anyTerm(prefixes.name(), last), field.name()));
        return inRow(field.name(), spans, slots);
    }

    /** A phrase through a graph of synonyms; with {@code maxExpansions}, its last word is a prefix. */
    static Query graph(
            FieldType field, AnalyzedText text, int slop, @Nullable Integer maxExpansions, QueryContext context) {
        checkPositions(field);
        if (slop > 0) {
            List<Query> phrases = text.paths(context).stream()
                    .map(path -> maxExpansions == null
                            ? of(field.name(), path, slop)
                            : new PhrasePrefixQuery(field.name(), path, slop, maxExpansions))
                    .toList();
            return LuceneQueries.combine(phrases, BooleanClause.Occur.SHOULD);
        }
        List<AnalyzedText> sections = text.sections();
        List<SpanQuery> spans = new ArrayList<>();
        for (AnalyzedText section : sections) {
            Integer expansions = spans.size() == sections.size() - 1 ? maxExpansions : null;
            spans.add(any(section.paths(context).stream()
                    .map(path -> path(field.name(), path, expansions))
                    .toList()));
        }
        if (spans.size() == 1) {
            return spans.getFirst();
        }
        SpanNearQuery.Builder near = SpanNearQuery.newOrderedNearQuery(field.name());
        for (int index = 0; index < spans.size(); index++) {
            int gap = index == 0
                    ? 0
                    : sections.get(index).start() - sections.get(index - 1).end();
            if (gap > 0) {
                near.addGap(gap);
            }
            near.addClause(spans.get(index));
        }
        return near.build();
    }

    private static SpanQuery path(String field, List<AnalyzedText.Slot> path, @Nullable Integer maxExpansions) {
        List<SpanQuery> spans = new ArrayList<>();
        path.forEach(slot -> spans.add(anyTerm(field, slot)));
        if (maxExpansions != null) {
            SpanMultiTermQueryWrapper<PrefixQuery> prefix = new SpanMultiTermQueryWrapper<>(
                    new PrefixQuery(new Term(field, path.getLast().terms().getFirst())));
            prefix.setRewriteMethod(new SpanMultiTermQueryWrapper.TopTermsSpanBooleanQueryRewrite(maxExpansions));
            spans.set(spans.size() - 1, prefix);
        }
        return spans.size() == 1 ? spans.getFirst() : inRow(field, spans, path);
    }

    private static SpanQuery inRow(String field, List<SpanQuery> spans, List<AnalyzedText.Slot> slots) {
        SpanNearQuery.Builder near = SpanNearQuery.newOrderedNearQuery(field);
        for (int index = 0; index < spans.size(); index++) {
            int gap = index == 0
                    ? 0
                    : slots.get(index).position() - slots.get(index - 1).position() - 1;
            if (gap > 0) {
                near.addGap(gap);
            }
            near.addClause(spans.get(index));
        }
        return near.build();
    }

    private static SpanQuery anyTerm(String field, AnalyzedText.Slot slot) {
        return any(
                Stream.of(terms(field, slot)).<SpanQuery>map(SpanTermQuery::new).toList());
    }

    private static SpanQuery any(List<SpanQuery> spans) {
        return spans.size() == 1 ? spans.getFirst() : new SpanOrQuery(spans.toArray(SpanQuery[]::new));
    }

    private static void checkPositions(FieldType field) {
        if (!field.hasPositions()) {
            throw LarchException.illegalArgument(
                    "field:[" + field.name() + "] was indexed without position data; cannot run PhraseQuery");
        }
    }

    /** The helper field with the longest runs of words that fit the phrase, if it has no gaps or alternatives. */
    private static @Nullable ShingleField shinglesFor(FieldType field, List<AnalyzedText.Slot> slots) {
        boolean unbroken = slots.getLast().position() - slots.getFirst().position() == slots.size() - 1
                && slots.stream().allMatch(slot -> slot.terms().size() == 1);
        ShingleField longest = null;
        for (ShingleField shingles : field.shingleFields()) {
            if (unbroken && shingles.size() <= slots.size()) {
                longest = shingles;
            }
        }
        return longest;
    }

    private static List<AnalyzedText.Slot> joined(List<AnalyzedText.Slot> slots, ShingleField shingles) {
        List<AnalyzedText.Slot> runs = new ArrayList<>();
        for (int start = 0; start + shingles.size() <= slots.size(); start++) {
            String run = slots.subList(start, start + shingles.size()).stream()
                    .map(slot -> slot.terms().getFirst().utf8ToString())
                    .collect(Collectors.joining(" "));
            runs.add(new AnalyzedText.Slot(start, List.of(new BytesRef(run))));
        }
        return runs;
    }
}
