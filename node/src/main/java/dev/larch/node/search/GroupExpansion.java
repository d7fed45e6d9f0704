package dev.larch.node.search;

import dev.larch.common.json.JsonObject;
import dev.larch.search.hits.Hit;
import dev.larch.search.hits.Hits;
import dev.larch.search.query.BoolSpec;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.request.CollapseRequest;
import dev.larch.search.request.SearchRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lists, under each hit of a collapsed search, other documents of its group. Each list takes a search of its own. */
final class GroupExpansion {
    private final SearchRequest request;
    private final CollapseRequest collapse;
    private final Function<SearchRequest, SearchResponse> search;

    GroupExpansion(SearchRequest request, CollapseRequest collapse, Function<SearchRequest, SearchResponse> search) {
        this.request = request;
        this.collapse = collapse;
        this.search = search;
    }

    List<Hit> expand(List<Hit> page, FanOut fanOut) {
        return fanOut.map(page, collapse.maxConcurrentSearches(), this::expand);
    }

    private Hit expand(Hit hit) {
        QuerySpec group = groupQuery(hit.rank().group());
        Map<String, Hits> lists = new LinkedHashMap<>();
        for (CollapseRequest.Expansion expansion : collapse.expansions()) {
            SearchRequest inner = SearchRequest.of(group, request.postFilter(), expansion.hits(), expansion.collapse());
            lists.put(expansion.name(), search.apply(inner).hits());
        }
        return hit.withInnerHits(lists);
    }

    private QuerySpec groupQuery(@Nullable Object value) {
        List<QuerySpec> scoring = request.query() == null ? List.of() : List.of(request.query());
        if (value == null) {
            QuerySpec present = QueryParsers.parse(JsonObject.of("exists", JsonObject.of("field", collapse.field())));
            return new BoolSpec(scoring, List.of(), List.of(), List.of(present));
        }
        QuerySpec same = QueryParsers.parse(JsonObject.of("term", JsonObject.of(collapse.field(), value)));
        return new BoolSpec(scoring, List.of(same), List.of(), List.of());
    }
}
