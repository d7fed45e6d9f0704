package dev.larch.server.dialect;

import dev.larch.common.json.JsonEdit;
import dev.larch.common.settings.Settings;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Dialect;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Elasticsearch 5 and 6: mappings are keyed by their type, and the total of hits is an exact number. */
final class Version6Dialect implements Dialect {
    private static final Settings NEW_INDICES = Settings.of(Map.of("index.number_of_shards", 5));
    private static final Conventions CONVENTIONS =
            new Conventions(NEW_INDICES, true, Conventions.ReplyStyle.TYPED, UnaryOperator.identity());

    @Override
    public Reply serve(Request request) {
        Translation call = new Translation(request.withConventions(CONVENTIONS))
                .rename("_source_include", "_source_includes")
                .rename("_source_exclude", "_source_excludes")
                .byDefault("rest_total_hits_as_int", "true");
        call.take("update_all_types");
        // A mapping that is put without a type in the path is a typeless one.
        if (!call.action().equals("indices:admin/mapping/put")
                || request.route().segments().size() > 2
                || request.has("type")) {
            call.byDefault("include_type_name", "true");
        }
        return Translation.quietly(() -> translated(call));
    }

    private static Reply translated(Translation call) {
        return switch (call.action()) {
            case "cluster:monitor/main" -> call.serve(root -> Translation.withVersion(root, "6.8.23"));
            case "indices:admin/template/put" ->
                call.changeBody(template -> JsonEdit.of(Version6Searches.definition(template))
                                .rename("template", "index_patterns")
                                .done())
                        .serve();
            case "indices:admin/create", "indices:admin/rollover", "indices:admin/resize" ->
                call.changeBody(Version6Searches::definition).serve();
            case "indices:admin/aliases" ->
                call.changeBody(Version6Searches::alias).serve();
            case "indices:data/read/search",
                    "indices:data/read/explain",
                    "indices:data/write/update/byquery",
                    "indices:data/write/delete/byquery" ->
                call.changeBody(Version6Searches::search).serve();
            case "indices:data/write/reindex" ->
                call.changeBody(body -> JsonEdit.of(body)
                                .object(
                                        "source",
                                        source -> source.has("remote") ? source : Version6Searches.search(source))
                                .done())
                        .serve();
            case "indices:data/read/msearch" ->
                call.changePairs(pair -> List.of(pair.getFirst(), Version6Searches.search(pair.getLast())))
                        .serve();
            default -> call.serve();
        };
    }
}
