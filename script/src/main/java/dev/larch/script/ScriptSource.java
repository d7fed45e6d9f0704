package dev.larch.script;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A script as a request names it: inline text or the id of a stored script, with its parameters.
 *
 * @param lang the language of inline text; a stored script carries its own
 */
public record ScriptSource(
        @Nullable String source, @Nullable String id, String lang, Map<String, String> options, JsonObject params) {
    public static final String PAINLESS = "painless";
    public static final String MUSTACHE = "mustache";
    public static final String CONTENT_TYPE = "content_type";

    public ScriptSource {
        if (source == null && id == null) {
            throw LarchException.illegalArgument(
                    "must specify either [source] for an inline script or [id] for a stored script");
        }
        if (source != null && id != null) {
            throw LarchException.illegalArgument("must only use one of [source, id] when specifying a script");
        }
        options = Map.copyOf(options);
    }

    public static ScriptSource painless(String source) {
        return new ScriptSource(source, null, PAINLESS, Map.of(), JsonObject.EMPTY);
    }

    public static ScriptSource mustache(String source) {
        return new ScriptSource(source, null, MUSTACHE, Map.of(), JsonObject.EMPTY);
    }

    /** Reads the value of a {@code script} key: a string of Painless, or an object. */
    public static ScriptSource parse(Json json) {
        return parse(json, PAINLESS);
    }

    public static ScriptSource parse(Json json, String defaultLang) {
        if (json instanceof JsonString text) {
            return new ScriptSource(text.value(), null, defaultLang, Map.of(), JsonObject.EMPTY);
        }
        JsonFields fields = json.asObject("script").fields("script");
        ScriptSource script = read(fields, defaultLang);
        fields.finish();
        return script;
    }

    /** Reads a script whose keys stand among others. */
    public static ScriptSource read(JsonFields fields, String defaultLang) {
        Json text = renamed(fields, "source", "inline");
        Json id = renamed(fields, "id", "stored");
        String lang = fields.string("lang");
        if (id != null && text == null && lang != null) {
            throw LarchException.illegalArgument("illegally specified <lang> for a stored script");
        }
        Map<String, String> options = new HashMap<>();
        fields.objectOrEmpty("options").forEach((key, value) -> options.put(key, value.asString(key)));
        String source = null;
        if (text instanceof JsonObject object) {
            source = object.toString();
            options.put(CONTENT_TYPE, "application/json; charset=UTF-8");
        } else if (text != null) {
            source = text.asString("source");
        }
        return new ScriptSource(
                source,
                id == null ? null : id.asString("id"),
                lang == null ? defaultLang : lang,
                options,
                fields.objectOrEmpty("params"));
    }

    private static @Nullable Json renamed(JsonFields fields, String name, String oldName) {
        Json current = fields.get(name);
        Json old = fields.get(oldName);
        if (old != null) {
            RequestScope.warn("Deprecated field [" + oldName + "] used, expected [" + name + "] instead");
        }
        return current == null ? old : current;
    }

    public ScriptSource withParams(JsonObject newParams) {
        return new ScriptSource(source, id, lang, options, newParams);
    }

    /** The text of an inline script or the id of a stored one, as errors name it. */
    public String idOrSource() {
        return Objects.requireNonNull(id == null ? source : id);
    }

    /** The form that {@link #parse} reads back. */
    public JsonObject toJson() {
        return JsonObject.builder()
                .putIfPresent("source", source)
                .putIfPresent("id", id)
                .putIfPresent("lang", id == null ? lang : null)
                .putIfPresent("options", options.isEmpty() ? null : options)
                .putIfPresent("params", params.isEmpty() ? null : params)
                .build();
    }

    /** The form that task descriptions use. */
    @Override
    public String toString() {
        return "Script{type=" + (id == null ? "inline" : "stored") + ", lang='" + (id == null ? lang : null)
                + "', idOrCode='" + idOrSource() + "', options=" + (id == null ? options : null) + ", params="
                + params.toJava() + "}";
    }
}
