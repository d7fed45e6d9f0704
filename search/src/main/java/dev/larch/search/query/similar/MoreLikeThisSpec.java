package dev.larch.search.query.similar;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Wildcards;
import dev.larch.index.cost.TermTally;
import dev.larch.index.mapping.SourcePaths;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.MinimumShouldMatch;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.term.IdsSpec;
import dev.larch.search.query.text.SearchFields;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.search.BooleanClause;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The {@code more_like_this} query, which searches for the most telling words of some texts and documents. */
public record MoreLikeThisSpec(
        List<String> fields,
        Input like,
        Input unlike,
        WordChoice choice,
        @Nullable String analyzer,
        String minimumShouldMatch,
        boolean includeInput,
        boolean failOnUnsupportedField)
        implements QuerySpec {

    public static QuerySpec parse(QueryClause clause) {
        JsonFields options = clause.fields();
        if (options.list("like").isEmpty()) {
            throw LarchException.parsing("more_like_this requires 'like' to be specified");
        }
        if (options.has("fields") && options.list("fields").isEmpty()) {
            throw LarchException.parsing("more_like_this requires 'fields' to be non-empty");
        }
        return new MoreLikeThisSpec(
                options.strings("fields"),
                Input.parse(clause, "like"),
                Input.parse(clause, "unlike"),
                WordChoice.parse(options),
                options.string("analyzer"),
                options.string("minimum_should_match", "30%"),
                options.bool("include", false),
                options.bool("fail_on_unsupported_field", true));
    }

    @Override
    public Query toLucene(QueryContext context) {
        List<FieldType> searched = searchedFields(context);
        IndexSearcher searcher = context.searcher();
        if (searcher == null || searched.isEmpty()) {
            return LuceneQueries.none("no fields to compare");
        }
        BooleanQuery.Builder similar = new BooleanQuery.Builder();
        try {
            if (!like.items().isEmpty()) {
                similar.add(enough(fromItems(context, searched), context), BooleanClause.Occur.SHOULD);
            }
            if (!like.texts().isEmpty()) {
                similar.add(enough(fromTexts(context, searched), context), BooleanClause.Occur.SHOULD);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        List<String> ids =
                like.items().stream().map(LikeItem::id).filter(Objects::nonNull).toList();
        if (!includeInput && !ids.isEmpty()) {
            similar.add(new IdsSpec(ids, List.of()).toLucene(context), BooleanClause.Occur.MUST_NOT);
        }
        return similar.build();
    }

    private Query enough(List<Query> words, QueryContext context) {
        context.checkClauseCount(words.size());
        return MinimumShouldMatch.apply(LuceneQueries.combine(words, BooleanClause.Occur.SHOULD), minimumShouldMatch);
    }

    private List<FieldType> searchedFields(QueryContext context) {
        SearchFields defaults = SearchFields.defaults(context);
        if (fields.isEmpty() && defaults.isEveryField() && !like.texts().isEmpty()) {
            throw LarchException.illegalArgument("[more_like_this] query cannot infer the field to analyze the free"
                    + " text, you should update the [index.query.default_field] index setting to a field that exists"
                    + " in the mapping or set the [fields] option in the query.");
        }
        List<FieldType> searched = new ArrayList<>();
        for (String pattern : fields.isEmpty() ? defaults.patterns().keySet() : fields) {
            boolean expanded = Wildcards.isPattern(pattern);
            for (String name : context.mapping().fieldsMatching(pattern)) {
                FieldType field = context.field(name);
                if (field == null || (expanded && MetaFields.isMeta(name))) {
                    continue;
                }
                if (field.hasTerms()) {
                    searched.add(field);
                } else if (failOnUnsupportedField && !expanded) {
                    throw LarchException.illegalArgument(
                            "more_like_this only supports text/keyword fields: [" + name + "]");
                }
            }
        }
        return searched;
    }

    private List<Query> fromTexts(QueryContext context, List<FieldType> searched) throws IOException {
        Analyzer used =
                analyzer == null ? searched.getFirst().searchAnalyzer() : context.analyzer(analyzer, "more_like_this");
        String first = searched.getFirst().name();
        Map<String, Integer> counts = new HashMap<>();
        like.texts().forEach(text -> count(used, first, text, counts));
        counts.keySet().removeAll(unwanted(context, searched.getFirst(), used));
        List<String> names = searched.stream().map(FieldType::name).toList();
        return choice.choose(counts, names, context.requireSearcher().getIndexReader());
    }

    private List<Query> fromItems(QueryContext context, List<FieldType> searched) throws IOException {
        Map<LikeItem, Set<FieldType>> read = new IdentityHashMap<>();
        Set<FieldType> all = new TreeSet<>(Comparator.comparing(FieldType::name));
        for (LikeItem item : like.items()) {
            read.put(item, fieldsOf(item, searched, context));
            all.addAll(read.get(item));
        }
        List<Query> words = new ArrayList<>();
        for (FieldType field : all) {
            Map<String, Integer> counts = new HashMap<>();
            for (LikeItem item : like.items()) {
                if (read.getOrDefault(item, Set.of()).contains(field)) {
                    count(context, field, item, counts);
                }
            }
            counts.keySet().removeAll(unwanted(context, field, field.searchAnalyzer()));
            words.addAll(choice.choose(
                    counts, List.of(field.name()), context.requireSearcher().getIndexReader()));
        }
        return words;
    }

    /** A document that the request itself holds is read whole, unless it names its fields. */
    private static Set<FieldType> fieldsOf(LikeItem item, List<FieldType> searched, QueryContext context) {
        if (item.fields().isEmpty() && item.id() != null) {
            return Set.copyOf(searched);
        }
        return context.mapping().fields().stream()
                .filter(field -> field.hasTerms() && !MetaFields.isReserved(field.name()))
                .filter(field -> item.fields().isEmpty() || Wildcards.matchesAny(item.fields(), field.name()))
                .collect(Collectors.toSet());
    }

    private Set<String> unwanted(QueryContext context, FieldType field, Analyzer textAnalyzer) {
        Map<String, Integer> counts = new HashMap<>();
        unlike.texts().forEach(text -> count(textAnalyzer, field.name(), text, counts));
        unlike.items().forEach(item -> count(context, field, item, counts));
        return counts.keySet();
    }

    private static void count(QueryContext context, FieldType field, LikeItem item, Map<String, Integer> counts) {
        String named = item.analyzers().get(field.name());
        Analyzer used = named == null ? field.indexAnalyzer() : context.analyzer(named, "more_like_this");
        Set<String> paths = field.name().equals(MetaFields.ALL)
                ? context.mapping().fieldsMatching("*")
                : context.mapping().sourcePaths(field.name());
        for (String path : paths) {
            SourcePaths.valuesAt(item.source(), path).stream()
                    .flatMap(value -> value.asList().stream())
                    .filter(Json::isScalar)
                    .forEach(value -> count(used, field.name(), value.asString(path), counts));
        }
    }

    private static void count(Analyzer analyzer, String field, String text, Map<String, Integer> counts) {
        TermTally.requireRoom(analyzer, field, List.of(text), 0);
        try (TokenStream stream = analyzer.tokenStream(field, text)) {
            CharTermAttribute term = stream.addAttribute(CharTermAttribute.class);
            stream.reset();
            while (stream.incrementToken()) {
                counts.merge(term.toString(), 1, Integer::sum);
            }
            stream.end();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** The texts and documents of {@code like} or {@code unlike}. */
    public record Input(List<String> texts, List<LikeItem> items) {
        static Input parse(QueryClause clause, String key) {
            Input input = new Input(new ArrayList<>(), new ArrayList<>());
            for (Json entry : clause.fields().list(key)) {
                if (entry instanceof JsonObject item) {
                    input.items.add(LikeItem.parse(clause, item));
                } else {
                    input.texts.add(entry.asString(key));
                }
            }
            return input;
        }
    }
}
