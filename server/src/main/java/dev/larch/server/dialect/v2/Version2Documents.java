package dev.larch.server.dialect.v2;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.dialect.old.OldQueries;
import dev.larch.server.dialect.old.OldScripts;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Reply;
import java.util.List;
import java.util.Set;

/** Writes in the 2.4 dialect. Most of what differs is in {@link Conventions}. */
final class Version2Documents {
    private Version2Documents() {}

    static JsonObject updateBody(JsonObject body) {
        JsonEdit update = OldScripts.gather(JsonEdit.of(body));
        for (String flag : List.of("doc_as_upsert", "scripted_upsert", "detect_noop")) {
            update.change(flag, value -> Json.of(Version2Parameters.isTrue(value.asString(flag))));
        }
        return update.done();
    }

    static Reply serve(Version2Call call) {
        Translation translation = call.translation();
        switch (translation.action()) {
            case "indices:data/write/update" -> moveScriptIntoBody(translation);
            case "indices:data/write/reindex" -> reindex(translation);
            case "indices:data/write/update/byquery", "indices:data/write/delete/byquery" ->
                translation.changeBody(
                        body -> OldScripts.gather(JsonEdit.of(body).object("query", OldQueries::query))
                                .done());
            default -> {}
        }
        return call.serve();
    }

    private static void moveScriptIntoBody(Translation call) {
        JsonObject.Builder fromUrl = JsonObject.builder();
        JsonObject.Builder params = JsonObject.builder();
        for (String name : List.copyOf(call.request().raw().query().keySet())) {
            if (Set.of("script", "script_id", "lang", "scripted_upsert").contains(name)) {
                fromUrl.put(name, call.take(name));
            } else if (name.startsWith("sp_")) {
                params.put(name.substring("sp_".length()), call.take(name));
            }
        }
        JsonObject script = fromUrl.build();
        if (!script.isEmpty()) {
            call.body(script.with("params", params.build()).deepMerge(call.json()));
        }
    }

    private static void reindex(Translation translation) {
        translation.changeBody(body -> OldScripts.gather(JsonEdit.of(body))
                .object(
                        "source",
                        source -> source.has("remote")
                                ? source
                                : JsonEdit.of(source)
                                        .object("query", OldQueries::query)
                                        .done())
                .done());
    }
}
