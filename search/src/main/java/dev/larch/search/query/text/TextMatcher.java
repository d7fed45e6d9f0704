package dev.larch.search.query.text;

import dev.larch.common.error.LarchException;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryContext;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.SynonymQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Turns text into a query on one field. */
class TextMatcher {
    final QueryContext context;
    final MatchOptions options;
    private final FieldType field;

    TextMatcher(QueryContext context, FieldType field, MatchOptions options) {
        this.context = context;
        this.field = field;
        this.options = options;
    }

    static NamedAnalyzer analyzerFor(FieldType field, boolean quoted, MatchOptions options, QueryContext context) {
        if (options.analyzer() != null) {
            return context.analyzer(options.analyzer(), "match");
        }
        return quoted ? field.searchQuoteAnalyzer() : field.searchAnalyzer();
    }

    /** Runs the work; if it fails and the query is lenient, the result matches nothing. */
    static Query guarded(FieldType field, boolean lenient, Supplier<Query> work) {
        try {
            return work.get();
        } catch (LarchException | IllegalArgumentException | DateTimeException failure) {
            if (!lenient) {
                throw failure;
            }
            LarchException cause = LarchException.from(failure);
            return LuceneQueries.none("failed [" + field.name() + "] query, caused by "
                    + cause.code().type() + ":[" + cause.reason() + "]");
        }
    }

    /** Returns null if analysis leaves no word. */
    final @Nullable Query match(MatchType type, String text) {
        boolean quoted = type == MatchType.PHRASE || type == MatchType.PHRASE_PREFIX;
        NamedAnalyzer analyzer = analyzerFor(field, quoted, options, context);
        AnalyzedText analyzed = AnalyzedText.of(analyzer, field.name(), text, context);
        if (analyzed.words().isEmpty()) {
            return null;
        }
        if (quoted) {
            return phrase(analyzed, type == MatchType.PHRASE_PREFIX);
        }
        boolean prefix =
                type == MatchType.WILDCARD_PREFIX || (type == MatchType.BOOL_PREFIX && lastIsUnfinished(analyzed));
        return analyzed.isGraph() ? graph(analyzed, prefix) : words(analyzed.slots(), options.occur(), prefix);
    }

    private static boolean lastIsUnfinished(AnalyzedText text) {
        return text.isGraph()
                || (text.endsInWord() && text.slots().getLast().terms().size() == 1);
    }

    private Query phrase(AnalyzedText text, boolean prefix) {
        List<AnalyzedText.Slot> slots = text.slots();
        int expansions = options.fuzzy().maxExpansions();
        if (!prefix && slots.size() == 1) {
            return anyOf(slots.getFirst().terms());
        }
        return guarded(field, options.lenient(), () -> {
            if (prefix && !field.isTokenized()) {
                throw LarchException.illegalArgument("Can only use phrase prefix queries on text fields - not on ["
                        + field.name() + "] which is of type [" + field.typeName() + "]");
            }
            if (text.isGraph()) {
                return Phrases.graph(field, text, options.slop(), prefix ? expansions : null, context);
            }
            return prefix
                    ? Phrases.phrasePrefix(field, slots, options.slop(), expansions)
                    : Phrases.phrase(field, slots, options.slop());
        });
    }

    private Query words(List<AnalyzedText.Slot> slots, BooleanClause.Occur occur, boolean lastIsPrefix) {
        context.checkClauseCount(slots.size());
        List<Query> queries = new ArrayList<>(slots.size());
        for (AnalyzedText.Slot slot : slots) {
            boolean prefix = lastIsPrefix && queries.size() == slots.size() - 1;
            queries.add(prefix ? prefixes(slot.terms()) : anyOf(slot.terms()));
        }
        if (queries.size() == 1) {
            return queries.getFirst();
        }
        if (options.cutoffFrequency() != null && queries.stream().allMatch(TermQuery.class::isInstance)) {
            return CommonTermsSpec.query(
                    queries.stream().map(query -> ((TermQuery) query).getTerm()).toList(),
                    options.cutoffFrequency().floatValue(),
                    new CommonTermsSpec.Group(options.allWords(), options.minimumShouldMatch()),
                    new CommonTermsSpec.Group(options.allWords(), null));
        }
        return LuceneQueries.combine(queries, occur);
    }

    private Query graph(AnalyzedText text, boolean lastIsPrefix) {
        List<AnalyzedText> sections = text.sections();
        context.checkClauseCount(sections.size());
        List<Query> queries = new ArrayList<>();
        for (AnalyzedText section : sections) {
            boolean prefix = lastIsPrefix && queries.size() == sections.size() - 1;
            if (section.slots().size() == 1) {
                queries.add(words(section.slots(), BooleanClause.Occur.MUST, prefix));
                continue;
            }
            List<Query> paths = new ArrayList<>();
            for (List<AnalyzedText.Slot> path : section.paths(context)) {
                boolean asPhrase = path.size() > 1 && !prefix && options.synonymPhrases() && field.hasPositions();
                paths.add(asPhrase ? synonymPhrase(path) : words(path, BooleanClause.Occur.MUST, prefix));
            }
            queries.add(LuceneQueries.combine(paths, BooleanClause.Occur.SHOULD));
        }
        return LuceneQueries.combine(queries, options.occur());
    }

    /** The query for one position, at which any of the terms may stand. */
    Query anyOf(List<BytesRef> terms) {
        if (terms.size() == 1) {
            return term(field, terms.getFirst());
        }
        SynonymQuery.Builder synonyms = new SynonymQuery.Builder(field.name());
        terms.forEach(term -> synonyms.addTerm(term, 1));
        return synonyms.build();
    }

    Query synonymPhrase(List<AnalyzedText.Slot> path) {
        return Phrases.phrase(field, path, 0);
    }

    final Query term(FieldType target, BytesRef term) {
        Fuzziness fuzziness = options.fuzziness();
        return guarded(
                target,
                options.lenient(),
                () -> fuzziness == null
                        ? target.termQuery(target.isTokenized() ? term : term.utf8ToString(), context)
                        : options.fuzzy().query(target, term.utf8ToString(), fuzziness, context));
    }

    private Query prefixes(List<BytesRef> terms) {
        List<Query> queries = terms.stream()
                .map(term -> guarded(
                        field, options.lenient(), () -> field.prefixQuery(term.utf8ToString(), null, false, context)))
                .toList();
        return queries.size() == 1 ? queries.getFirst() : LuceneQueries.combine(queries, BooleanClause.Occur.SHOULD);
    }
}
