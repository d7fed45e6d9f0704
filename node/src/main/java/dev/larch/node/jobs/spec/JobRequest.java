package dev.larch.node.jobs.spec;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import java.util.List;

/**
 * A job as the client asked for it. This is what a persistent task stores, since the REST API is the one form that every
 * later release must read.
 *
 * @param options the path and query parameters, as text
 * @param secrets what has been taken out of the body because no API may show it
 */
public record JobRequest(
        JobKind kind, JsonObject options, JsonObject body, JsonObject secrets, JobConventions conventions) {
    private static final List<String> SECRET_KEYS = List.of("password", "headers");

    public static JobRequest of(JobKind kind, JsonObject options, JsonObject body, JobConventions conventions) {
        JsonObject source = kind == JobKind.REINDEX ? body.object("source") : JsonObject.EMPTY;
        JsonObject remote = source.object("remote");
        JsonObject.Builder secrets = JsonObject.builder();
        for (String key : SECRET_KEYS) {
            secrets.putIfPresent(key, remote.get(key));
            remote = remote.without(key);
        }
        JsonObject open = source.has("remote") ? body.with("source", source.with("remote", remote)) : body;
        // A body may have come as a parameter, secrets and all.
        return new JobRequest(kind, options.without("source"), open, secrets.build(), conventions);
    }

    public static JobRequest fromParams(JobKind kind, JsonObject params, JsonObject secrets) {
        return new JobRequest(
                kind,
                params.object("options"),
                params.object("body"),
                secrets,
                JobConventions.fromJson(params.object("conventions")));
    }

    public JsonObject toParams() {
        JsonObject params = JsonObject.of("options", options).with("body", body);
        return conventions.equals(JobConventions.NATIVE) ? params : params.with("conventions", conventions.toJson());
    }

    public String describe() {
        if (kind.writesInPlace()) {
            Json script = body.get("script");
            return kind.label() + " [" + options.fields("options").string("index", "_all") + "]"
                    + (script == null ? "" : " updated with " + script);
        }
        JsonObject source = body.object("source");
        Json host = source.object("remote").get("host");
        return "reindex from " + (host == null ? "" : "[host=" + host.asString("host") + "]")
                + source.fields("source").strings("index")
                + (body.has("script") ? " updated with " + body.get("script") : "")
                + " to [" + body.object("dest").fields("dest").string("index", "") + "]";
    }
}
