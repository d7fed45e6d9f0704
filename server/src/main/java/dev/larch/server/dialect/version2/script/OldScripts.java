package dev.larch.server.dialect.version2.script;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import java.util.Set;

/** Brings the old ways of writing a script into the one of 6.8, and Groovy into Painless. */
public final class OldScripts {
    private static final Set<String> READ_AS_PAINLESS = Set.of("groovy", "mvel", "expression");

    private OldScripts() {}

    /** Before 2.0 a script's language and parameters stood beside it; this gathers them under {@code script}. */
    public static JsonEdit gather(JsonEdit owner) {
        return gather(owner, "script", true);
    }

    public static JsonEdit gather(JsonEdit owner, String key, boolean ownsParams) {
        Json script = owner.take(key);
        Json stored = owner.take(key + "_id");
        if (owner.has(key + "_file")) {
            throw filesUnsupported();
        }
        if (script == null && stored == null) {
            return owner;
        }
        JsonEdit gathered = JsonEdit.of(script instanceof JsonObject object ? object : JsonObject.EMPTY)
                .put("source", script instanceof JsonObject ? null : script)
                .put("id", stored)
                .putIfAbsent("lang", owner.take("lang"))
                .putIfAbsent("params", ownsParams ? owner.take("params") : null);
        return owner.put(key, translate(gathered.done()));
    }

    /** Takes the object form, with {@code inline} or {@code id}. */
    public static JsonObject translate(JsonObject json) {
        JsonEdit script = JsonEdit.of(json).rename("inline", "source").rename("script", "source");
        if (script.has("file")) {
            throw filesUnsupported();
        }
        if (script.has("id")) {
            return script.drop("lang").done();
        }
        if (READ_AS_PAINLESS.contains(json.fields("script").string("lang", "groovy"))) {
            script.put("lang", "painless")
                    .change("source", source -> Json.of(Groovy.toPainless(source.asString("script"))));
        }
        return script.done();
    }

    private static LarchException filesUnsupported() {
        return LarchException.notImplemented("a script in a file (store it under /_scripts instead)");
    }
}
