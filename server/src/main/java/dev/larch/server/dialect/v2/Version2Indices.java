package dev.larch.server.dialect.v2;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.index.mapping.legacy.Version2Mappings;
import dev.larch.node.names.IndexSelection;
import dev.larch.server.dialect.edge.Translation;
import dev.larch.server.dialect.old.OldQueries;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.rest.Reply;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Indices, mappings, templates, aliases and analysis in the 2.4 dialect. */
final class Version2Indices {
    /** Set by {@link Version2Paths} for {@code _aliases}, which lists an index even if no alias of it matches. */
    static final String LIST_ALL_INDICES = "_list_all_indices";
    /** Set by {@link Version2Paths} to the parts of an index that were asked for. */
    static final String FEATURES = "_features";

    private static final Set<String> SECTIONS = Set.of("settings", "mappings", "aliases", "warmers");

    private Version2Indices() {}

    static Reply serve(Version2Call call) {
        Translation translation = call.translation();
        switch (translation.action()) {
            case "indices:admin/create" -> {
                return create(call);
            }
            case "indices:admin/template/put" -> putTemplate(call);
            case "indices:admin/settings/update" ->
                translation.changeBody(body ->
                        OldSettings.translate(body.has("settings") ? body.object("settings") : body, call::warn));
            case "indices:admin/aliases" -> translation.changeBody(Version2Indices::aliasChange);
            case "indices:admin/analyze" -> analyze(translation);
            case "indices:admin/get" -> {
                return get(call);
            }
            case "indices:admin/aliases/get" -> {
                return aliases(call);
            }
            case "indices:admin/mappings/get" -> {
                return mappings(call);
            }
            case "indices:admin/mappings/fields/get" -> {
                return call.serve(
                        reply -> withoutEmpty(JsonEdit.values(reply, Version2Indices::fieldMappings), "mappings"));
            }
            case "indices:admin/template/get" -> {
                return call.serve(reply -> JsonEdit.values(reply, Version2Indices::showTemplate));
            }
            default -> {}
        }
        return call.serve();
    }

    private static Reply create(Version2Call call) {
        JsonObject warmers = call.translation().json().object("warmers");
        call.translation().changeBody(body -> definition(call, withSettingsGathered(body)));
        Reply reply = call.serve(created -> JsonObject.of("acknowledged", created.get("acknowledged")));
        if (!warmers.isEmpty()) {
            JsonObject complete = JsonEdit.values(
                    warmers, warmer -> JsonObject.of("types", List.of()).deepMerge(warmer));
            call.warmers().change(IndexSelection.of(call.request().required("index")), List.of(), complete);
        }
        return reply;
    }

    /** Settings could stand at the top of the body. */
    private static JsonObject withSettingsGathered(JsonObject body) {
        return body.keys().stream().anyMatch(SECTIONS::contains) ? body : JsonObject.of("settings", body);
    }

    private static JsonObject definition(Version2Call call, JsonObject body) {

        JsonEdit definition = JsonEdit.of(body)
                .drop("warmers")
                .object("settings", settings -> OldSettings.translate(settings, call::warn))
                .object("aliases", aliases -> JsonEdit.values(aliases, Version2Indices::aliasChange));
        JsonObject loose = JsonObject.EMPTY;
        for (String key : body.keys()) {
            if (key.equals("index")
                    || key.startsWith("index.")
                    || key.equals("analysis")
                    || key.startsWith("number_of_")) {
                loose = loose.with(key, definition.take(key));
            }
        }
        JsonObject settings = OldSettings.translate(loose, call::warn)
                .deepMerge(definition.done().object("settings"));
        return definition.put("settings", settings).done();
    }

    /** Its mappings are those of 2.4, whichever port a later write creates the index through. */
    private static void putTemplate(Version2Call call) {
        call.translation().changeBody(body -> {
            JsonObject template = JsonEdit.of(definition(call, body))
                    .rename("template", "index_patterns")
                    .done();
            JsonObject oldMappings = Version2Dialect.NEW_INDICES
                    .filter(key -> key.startsWith("index.mapping."))
                    .toFlatJson();
            return body.object("mappings").isEmpty()
                    ? template
                    : template.with("settings", oldMappings.deepMerge(template.object("settings")));
        });
    }

    private static JsonObject showTemplate(JsonObject template) {
        return JsonEdit.of(showIndex(template))
                .change("index_patterns", patterns -> Json.of(String.join(",", patterns.asStrings("index_patterns"))))
                .rename("index_patterns", "template")
                .object("settings", OldSettings::withoutDialectDefaults)
                .done();
    }

    private static JsonObject aliasChange(JsonObject body) {
        return JsonEdit.of(body)
                .object("filter", OldQueries::filter)
                .object("actions", action -> JsonEdit.values(action, Version2Indices::aliasChange))
                .done();
    }

    private static Reply get(Version2Call call) {
        String features = call.translation().take(FEATURES);
        return call.serve(reply -> {
            JsonEdit indices = JsonEdit.of(reply);
            for (String name : reply.keys()) {
                indices.object(
                        name,
                        index -> onlyFeatures(
                                showIndex(index).with("warmers", call.warmers().of(name)), features));
            }
            return indices.done();
        });
    }

    private static JsonObject onlyFeatures(JsonObject index, @Nullable String features) {
        JsonEdit shown = JsonEdit.of(index);
        for (String section : SECTIONS) {
            if (features != null && Scalars.splitCommas(features).stream().noneMatch(("_" + section)::startsWith)) {
                shown.drop(section);
            }
        }
        return shown.done();
    }

    private static JsonObject showIndex(JsonObject index) {
        return JsonEdit.of(index)
                .object("mappings", types -> JsonEdit.values(types, Version2Mappings::showType))
                .done();
    }

    /** A type that does not exist was no error. */
    private static Reply mappings(Version2Call call) {
        try {
            Reply reply = call.serve();
            JsonObject found = JsonEdit.values(
                    JsonEdit.of(reply.json()).drop("error", "status").done(), Version2Indices::showIndex);
            return Reply.ok(call.request().has("type") ? withoutEmpty(found, "mappings") : found);
        } catch (LarchException failure) {
            if (!failure.is(ErrorCode.TYPE_MISSING)) {
                throw failure;
            }
            return Reply.ok(JsonObject.EMPTY);
        }
    }

    private static JsonObject fieldMappings(JsonObject index) {
        UnaryOperator<JsonObject> field = entry -> JsonEdit.of(entry)
                .object("mapping", named -> JsonEdit.values(named, Version2Mappings::showField))
                .done();
        return JsonEdit.of(index)
                .object(
                        "mappings",
                        types -> withoutEmpty(JsonEdit.values(types, fields -> JsonEdit.values(fields, field)), null))
                .done();
    }

    /** An alias that a named index lacks was no error. */
    private static Reply aliases(Version2Call call) {
        boolean listAll = call.translation().take(LIST_ALL_INDICES) != null;
        Reply reply = call.serve();
        boolean nowhere = !listAll
                && !call.request().has("index")
                && withoutEmpty(
                                JsonEdit.of(reply.json())
                                        .drop("error", "status")
                                        .done(),
                                "aliases")
                        .isEmpty();
        if (nowhere || call.request().method().equals("HEAD")) {
            return reply;
        }
        JsonObject found = reply.status() == 200
                ? reply.json()
                : JsonEdit.of(reply.json()).drop("error", "status").done();
        if (!listAll) {
            return Reply.ok(call.request().has("name") ? withoutEmpty(found, "aliases") : found);
        }
        RawRequest everyAlias =
                RawRequest.internal("GET", List.of(call.request().param("index", "_all"), "_alias"));
        JsonObject indices =
                JsonEdit.values(call.inner().serve(everyAlias).json(), _ -> JsonObject.of("aliases", JsonObject.EMPTY));
        return Reply.ok(indices.deepMerge(found));
    }

    /** Drops the members whose object under {@code key}, or which themselves if it is null, are empty. */
    private static JsonObject withoutEmpty(JsonObject json, @Nullable String key) {
        JsonEdit kept = JsonEdit.of(json);
        for (String name : json.keys()) {
            if ((key == null ? json.object(name) : json.object(name).object(key)).isEmpty()) {
                kept.drop(name);
            }
        }
        return kept.done();
    }

    /** The options were parameters, and the body could be the bare text. */
    private static void analyze(Translation call) {
        String text = new String(call.request().body(), StandardCharsets.UTF_8);
        JsonEdit body = JsonEdit.of(
                text.isEmpty() || text.stripLeading().startsWith("{") ? call.json() : JsonObject.of("text", text));
        for (String name : List.of("text", "analyzer", "tokenizer", "field", "explain")) {
            body.putIfAbsent(name, call.take(name));
        }
        for (String name : List.of(
                "filter", "filters", "token_filter", "token_filters", "char_filter", "char_filters", "attributes")) {
            String names = call.take(name);
            body.putIfAbsent(name, names == null ? null : Scalars.splitCommas(names));
        }
        body.rename("filters", "filter").rename("token_filter", "filter").rename("token_filters", "filter");
        call.body(body.rename("char_filters", "char_filter").done());
    }
}
