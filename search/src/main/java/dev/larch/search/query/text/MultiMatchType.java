package dev.larch.search.query.text;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonFields;
import dev.larch.common.text.Scalars;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.MinimumShouldMatch;
import dev.larch.search.query.QueryContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** How a text is matched against several fields. */
public enum MultiMatchType {
    BEST_FIELDS(MatchType.BOOLEAN, 0),
    MOST_FIELDS(MatchType.BOOLEAN, 1),
    CROSS_FIELDS(MatchType.BOOLEAN, 0),
    PHRASE(MatchType.PHRASE, 0),
    PHRASE_PREFIX(MatchType.PHRASE_PREFIX, 0),
    BOOL_PREFIX(MatchType.BOOL_PREFIX, 1);

    private final MatchType perField;
    private final float defaultTieBreaker;

    MultiMatchType(MatchType perField, float defaultTieBreaker) {
        this.perField = perField;
        this.defaultTieBreaker = defaultTieBreaker;
    }

    static MultiMatchType read(JsonFields fields) {
        String name = fields.string("type", "best_fields");
        for (MultiMatchType type : values()) {
            if (Scalars.nameOf(type).equals(name)) {
                return type;
            }
        }
        if (name.equals("boolean")) {
            return BEST_FIELDS;
        }
        throw ErrorCode.PARSE.error(
                "failed to parse [" + fields.owner() + "] query type [" + name + "]. unknown type.");
    }

    float tieBreaker(JsonFields fields) {
        return fields.floatValue("tie_breaker", defaultTieBreaker);
    }

    /** Returns null if analysis leaves no word in any of the fields. */
    @Nullable
    Query match(
            QueryContext context,
            List<SearchFields.Target> targets,
            String text,
            MatchOptions options,
            float tieBreaker,
            @Nullable ZeroTerms zeroTerms) {
        List<Query> queries = new ArrayList<>();
        for (List<SearchFields.Target> group : groups(context, targets, options)) {
            boolean alone = group.size() == 1;
            TextMatcher matcher = alone
                    ? new TextMatcher(context, group.getFirst().field(), options)
                    : new CrossFieldMatcher(context, group, options, tieBreaker);
            Query query = matcher.match(perField, text);
            query = zeroTerms == ZeroTerms.ALL ? zeroTerms.orElse(query) : query;
            if (query != null) {
                query = MinimumShouldMatch.apply(query, options.minimumShouldMatch());
                queries.add(
                        LuceneQueries.boosted(query, alone ? group.getFirst().boost() : 1));
            }
        }
        return LuceneQueries.bestOf(queries, tieBreaker);
    }

    private Collection<List<SearchFields.Target>> groups(
            QueryContext context, List<SearchFields.Target> targets, MatchOptions options) {
        if (this != CROSS_FIELDS) {
            return targets.stream().map(List::of).toList();
        }
        Map<String, List<SearchFields.Target>> byAnalyzer = new LinkedHashMap<>();
        for (SearchFields.Target target : targets) {
            String analyzer = TextMatcher.analyzerFor(target.field(), false, options, context)
                    .name();
            byAnalyzer.computeIfAbsent(analyzer, _ -> new ArrayList<>()).add(target);
        }
        return byAnalyzer.values();
    }
}
