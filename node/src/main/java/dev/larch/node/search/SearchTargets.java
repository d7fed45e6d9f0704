package dev.larch.node.search;

import dev.larch.cluster.shards.Preference;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.documents.routing.DocumentRouting;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.search.query.BoolSpec;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.request.ScrollSlice;
import dev.larch.search.request.SearchRequest;
import dev.larch.search.shard.ShardQuery;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out which shards a search covers, and what each of them is asked. */
final class SearchTargets {
    private final Names names;
    private final DocumentLookups lookups;

    record Target(ShardId shard, ShardQuery query) {}

    SearchTargets(Names names, DocumentLookups lookups) {
        this.names = names;
        this.lookups = lookups;
    }

    /** Ordered by shard number and then index, which is also how hits that tie are ordered. */
    List<Target> of(IndexSelection selection, SearchRequest request, SearchOptions options) {
        List<ResolvedIndex> resolved = names.resolve(selection, IndexAccess.READ);
        Map<String, Float> boosts = boosts(request, selection.options());
        List<Target> targets = new ArrayList<>();
        for (ResolvedIndex index : resolved) {
            ShardQuery query = queryFor(index, request, options.types(), lookups.in(selection));
            float boost = boosts.getOrDefault(index.name(), 1f);
            List<ShardId> shards = shardsOf(index, options.routing(), options.preference());
            for (int position = 0; position < shards.size(); position++) {
                ScrollSlice whole = request.slice();
                ScrollSlice part = whole == null ? null : whole.onShard(position, shards.size());
                if (whole == null || part != null) {
                    ScrollSlice cut = part == null || part.max() == 1 ? null : part;
                    targets.add(new Target(shards.get(position), query.asPart(boost, options.scroll() != null, cut)));
                }
            }
        }
        if (resolved.size() > 1) {
            targets.sort(Comparator.comparingInt((Target target) -> target.shard.number())
                    .thenComparing(target -> target.shard.indexName()));
        }
        return targets;
    }

    /** The shards of an index that routing and preference leave. */
    static List<ShardId> shardsOf(ResolvedIndex index, List<String> routing, @Nullable String preference) {
        Set<String> values = index.routing(routing);
        if (values.isEmpty() && preference == null) {
            return index.shards();
        }
        Set<Integer> routed = new DocumentRouting(index.metadata()).shardNumbers(values);
        Preference preferred = Preference.parse(preference);
        return index.shards().stream()
                .filter(shard ->
                        (values.isEmpty() || routed.contains(shard.number())) && preferred.includes(shard.number()))
                .toList();
    }

    static ShardQuery queryFor(ResolvedIndex index, SearchRequest request, List<String> types, DocumentLookup lookup) {
        List<String> aliases = List.copyOf(index.metadata().aliases().keySet());
        return new ShardQuery(request, aliases, filters(index, types, lookup), 1, false, null, null);
    }

    /** What the aliases on the way to an index, and the types in the request's path, add to the query. */
    private static List<QuerySpec> filters(ResolvedIndex index, List<String> types, DocumentLookup lookup) {
        List<QuerySpec> filters = new ArrayList<>();
        if (!index.filters().isEmpty()) {
            filters.add(anyOf(index.filters(), lookup));
        }
        if (!types.isEmpty() && !types.contains("_all") && !types.equals(List.of(DocumentKey.DEFAULT_TYPE))) {
            filters.add(anyOf(
                    types.stream()
                            .map(type -> JsonObject.of("term", JsonObject.of(MetaFields.TYPE, type)))
                            .toList(),
                    lookup));
        }
        return filters;
    }

    private static QuerySpec anyOf(List<JsonObject> queries, DocumentLookup lookup) {
        List<QuerySpec> parsed =
                queries.stream().map(query -> QueryParsers.parse(query, lookup)).toList();
        return parsed.size() == 1 ? parsed.getFirst() : new BoolSpec(List.of(), List.of(), parsed, List.of());
    }

    /** The first expression that selects an index gives it its boost. */
    private Map<String, Float> boosts(SearchRequest request, IndexOptions options) {
        Map<String, Float> boosts = new HashMap<>();
        for (SearchRequest.IndexBoost boost : request.indexBoosts()) {
            names.resolve(new IndexSelection(List.of(boost.expression()), options), IndexAccess.READ)
                    .forEach(index -> boosts.putIfAbsent(index.name(), boost.boost()));
        }
        return boosts;
    }
}
