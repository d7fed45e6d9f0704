package dev.larch.search.highlight;

import dev.larch.search.highlight.HighlightOptions.Scanner;
import java.io.IOException;
import java.text.BreakIterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.MultiTermQuery;
import org.apache.lucene.search.PhraseQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.QueryVisitor;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.search.vectorhighlight.BaseFragmentsBuilder;
import org.apache.lucene.search.vectorhighlight.BoundaryScanner;
import org.apache.lucene.search.vectorhighlight.BreakIteratorBoundaryScanner;
import org.apache.lucene.search.vectorhighlight.FastVectorHighlighter;
import org.apache.lucene.search.vectorhighlight.FieldFragList;
import org.apache.lucene.search.vectorhighlight.FieldFragList.WeightedFragInfo;
import org.apache.lucene.search.vectorhighlight.FieldQuery;
import org.apache.lucene.search.vectorhighlight.FragListBuilder;
import org.apache.lucene.search.vectorhighlight.ScoreOrderFragmentsBuilder;
import org.apache.lucene.search.vectorhighlight.SimpleBoundaryScanner;
import org.apache.lucene.search.vectorhighlight.SimpleFieldFragList;
import org.apache.lucene.search.vectorhighlight.SimpleFragListBuilder;
import org.apache.lucene.search.vectorhighlight.SingleFragListBuilder;

/** The {@code fvh} highlighter: Lucene's fast vector highlighter, which reads offsets from term vectors. */
final class VectorFragmenter implements Fragmenter {
    private final HighlightedField field;
    private final HighlightOptions options;
    private final FastVectorHighlighter highlighter;
    private final FieldQuery query;
    private final Texts texts;

    VectorFragmenter(HighlightedField field, IndexSearcher searcher) throws IOException {
        this.field = field;
        this.options = field.options();
        highlighter = new FastVectorHighlighter(true, options.requireFieldMatch());
        highlighter.setPhraseLimit(options.phraseLimit());
        Map<Query, Float> clauses = new LinkedHashMap<>();
        field.clauses().forEach((clause, boost) -> understood(clause).forEach(part -> clauses.put(part, boost)));
        query = highlighter.getFieldQuery(QueryLeaves.anyOf(clauses), searcher.getIndexReader());
        texts = new Texts(scanner(options.boundaries()));
    }

    /** This highlighter knows terms, simple phrases and patterns; of other clauses it gets the terms. */
    private static List<Query> understood(Query clause) {
        if (clause instanceof PhraseQuery || clause instanceof MultiTermQuery) {
            return List.of(clause);
        }
        Set<Term> terms = new LinkedHashSet<>();
        clause.visit(QueryVisitor.termCollector(terms));
        return terms.stream().<Query>map(TermQuery::new).toList();
    }

    private static BoundaryScanner scanner(HighlightOptions.Boundaries boundaries) {
        return switch (Objects.requireNonNullElse(boundaries.scanner(), Scanner.CHARS)) {
            case WORD -> new BreakIteratorBoundaryScanner(BreakIterator.getWordInstance(boundaries.locale()));
            case SENTENCE -> new BreakIteratorBoundaryScanner(BreakIterator.getSentenceInstance(boundaries.locale()));
            case CHARS ->
                new SimpleBoundaryScanner(
                        boundaries.maxScan(),
                        boundaries
                                .characters()
                                .chars()
                                .mapToObj(code -> (char) code)
                                .collect(Collectors.toSet()));
        };
    }

    @Override
    public List<String> fragments(LeafReader reader, int doc, List<String> values) throws IOException {
        HighlightOptions.Fragments wanted = options.fragments();
        texts.values = values;
        boolean whole = wanted.count() == 0;
        FragListBuilder lists = whole
                ? new SingleFragListBuilder()
                : wanted.offset() < 0 ? new SimpleFragListBuilder() : new SimpleFragListBuilder(wanted.offset());
        String[] fragments = highlighter.getBestFragments(
                query,
                reader,
                doc,
                field.name(),
                options.matchedFields().isEmpty() ? Set.of(field.name()) : Set.copyOf(options.matchedFields()),
                whole ? Integer.MAX_VALUE : wanted.size(),
                whole ? values.size() : Math.min(wanted.count(), Short.MAX_VALUE),
                lists,
                texts,
                options.markup().preTags().toArray(String[]::new),
                options.markup().postTags().toArray(String[]::new),
                options.markup()::encode);
        if ((fragments == null || fragments.length == 0) && wanted.noMatchSize() > 0) {
            FieldFragList beginning = new SimpleFieldFragList(-1);
            beginning.add(0, wanted.noMatchSize(), List.of());
            fragments = texts.createFragments(
                    reader, doc, field.name(), beginning, 1, new String[0], new String[0], options.markup()::encode);
        }
        return fragments == null ? List.of() : List.of(fragments);
    }

    /** Gives the highlighter the values that were already read, which need not be stored fields. */
    private final class Texts extends BaseFragmentsBuilder {
        private List<String> values = List.of();

        Texts(BoundaryScanner scanner) {
            super(scanner);
            setDiscreteMultiValueHighlighting(true);
        }

        @Override
        protected Field[] getFields(IndexReader reader, int doc, String name) {
            return values.stream()
                    .map(value -> new Field(name, value, TextField.TYPE_NOT_STORED))
                    .toArray(Field[]::new);
        }

        @Override
        public List<WeightedFragInfo> getWeightedFragInfoList(List<WeightedFragInfo> fragments) {
            if (options.fragments().byScore()) {
                fragments.sort(new ScoreOrderFragmentsBuilder.ScoreComparator());
            }
            return fragments;
        }
    }
}
