package dev.larch.search.query.join;

import dev.larch.common.json.JsonObject;
import dev.larch.search.query.InnerHitsDefinition;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.QuerySpec;
import java.util.ArrayList;
import java.util.List;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** The query inside a join, with the {@code inner_hits} option that asks for its matches. */
public record InnerQuery(QuerySpec query, @Nullable JsonObject innerHits, boolean ignoreUnmapped) {
    static InnerQuery parse(QueryClause clause) {
        return new InnerQuery(
                clause.query("query"),
                clause.fields().object("inner_hits"),
                clause.fields().bool("ignore_unmapped", false));
    }

    /** Builds the query and registers its inner hits, which take the name {@code defaultName} unless they have one. */
    Query build(QueryContext context, String defaultName, @Nullable String nestedPath, InnerHitsDefinition.Join join) {
        List<InnerHitsDefinition> children = new ArrayList<>();
        Query built = context.buildCollectingInnerHits(query, children);
        if (innerHits != null) {
            String name = innerHits.fields("inner_hits").string("name", defaultName);
            context.addInnerHits(new InnerHitsDefinition(name, innerHits, nestedPath, built, join, children));
        }
        return built;
    }

    Query unmapped(QueryContext context, String problem) {
        if (!ignoreUnmapped) {
            throw context.error(problem);
        }
        return LuceneQueries.none(problem);
    }
}
