package dev.larch.search.hits;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.script.ScriptSource;

/** A value that a script computes for each hit. */
public record ScriptFieldRequest(String name, ScriptSource script, boolean ignoreFailure) {
    static ScriptFieldRequest parse(String name, Json json) {
        JsonFields fields = json.asObject(name).fields("script_fields");
        ScriptFieldRequest request = new ScriptFieldRequest(
                name, ScriptSource.parse(fields.required("script")), fields.bool("ignore_failure", false));
        fields.finish();
        return request;
    }
}
