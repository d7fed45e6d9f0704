package dev.larch.server.dialect;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.settings.Settings;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Dialect;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Elasticsearch 8 and 9: there are no types. */
final class Version8Dialect implements Dialect {
    private static final Conventions CONVENTIONS =
            new Conventions(Settings.EMPTY, false, Conventions.ReplyStyle.TYPELESS, UnaryOperator.identity());
    /** What is under these keys is the user's own, and may have a {@code _type} that must stay. */
    private static final Set<String> USER_DATA = Set.of("_source", "fields", "highlight", "meta");

    @Override
    public Reply serve(Request request) {
        Translation call = new Translation(request.withConventions(CONVENTIONS));
        if (request.has("type") && request.route().path().contains("{type}") || request.has("include_type_name")) {
            throw LarchException.illegalArgument(
                    "request [" + request.path() + "] names a type, and this API has none");
        }
        return switch (call.action()) {
            case "cluster:monitor/main" -> call.serve(root -> Translation.withVersion(root, "8.0.0"));
            case "indices:data/read/search",
                    "indices:data/read/scroll",
                    "indices:data/read/msearch",
                    "indices:data/read/search/template",
                    "indices:data/read/msearch/template",
                    "indices:data/read/explain",
                    "indices:data/read/tv",
                    "indices:data/read/mtv",
                    "cluster:admin/ingest/pipeline/simulate" -> call.serve(Version8Dialect::withoutTypes);
            case "indices:data/write/reindex",
                    "indices:data/write/update/byquery",
                    "indices:data/write/delete/byquery" ->
                call.serve(reply -> JsonEdit.of(reply)
                        .object("failures", failure -> failure.without("type"))
                        .done());
            default -> call.serve();
        };
    }

    private static JsonObject withoutTypes(JsonObject json) {
        boolean isDocument = json.get("_index") instanceof JsonString;
        JsonEdit edit = JsonEdit.of(isDocument ? json.without("_type") : json);
        for (String key : json.keys()) {
            if (!(USER_DATA.contains(key) && (isDocument || key.equals("meta") || key.equals("_source")))) {
                edit.object(key, Version8Dialect::withoutTypes);
            }
        }
        return edit.done();
    }
}
