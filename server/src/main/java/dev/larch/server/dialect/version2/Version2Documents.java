package dev.larch.server.dialect.version2;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.dialect.version2.script.OldScripts;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Reply;
import java.util.List;
import java.util.Set;

/** Documents in the 2.4 dialect. Most of what differs is in {@link Conventions}. */
final class Version2Documents {
    private Version2Documents() {}

    static JsonObject updateBody(JsonObject body) {
        JsonEdit update = OldScripts.gather(JsonEdit.of(body));
        for (String flag : List.of("doc_as_upsert", "scripted_upsert", "detect_noop")) {
            update.change(flag, value -> Json.of(Version2Parameters.isTrue(value.asString(flag))));
        }
        return update.done();
    }

    static Reply multiGet(Translation call) {
        return call.changeBody(body -> JsonEdit.of(body).drop("index", "type").done())
                .serve();
    }

    /** The script could be given in the URL. */
    static Reply update(Translation call) {
        JsonObject.Builder fromUrl = JsonObject.builder();
        JsonObject.Builder params = JsonObject.builder();
        for (String name : call.given()) {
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
        return call.serve();
    }
}
