package dev.larch.server.dialect.version2;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.node.names.IndexSelection;
import dev.larch.search.rewrite.SearchWalker;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.dialect.step.Translation;
import dev.larch.server.dialect.version2.warmers.WarmerStore;
import dev.larch.server.rest.Reply;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Indices and their templates in the 2.4 dialect. */
final class Version2Indices {
    /** Set by {@link Version2Paths} to the parts of an index that were asked for. */
    static final String FEATURES = "_features";

    private static final Set<String> SECTIONS = Set.of("settings", "mappings", "aliases", "warmers");

    private final SearchWalker walker;
    private final WarmerStore warmers;

    Version2Indices(SearchWalker walker, WarmerStore warmers) {
        this.walker = walker;
        this.warmers = warmers;
    }

    static Reply updateSettings(Translation call) {
        return call.changeBody(body ->
                        OldSettings.translate(body.has("settings") ? body.object("settings") : body, call::warn))
                .serve();
    }

    static Reply getTemplates(Translation call) {
        return call.serve(reply -> JsonEdit.values(reply, Version2Indices::showTemplate));
    }

    Reply create(Translation call) {
        JsonObject given = call.json().object("warmers");
        call.changeBody(body -> definition(call, withSettingsGathered(body)));
        Reply reply = call.serve(created -> JsonObject.of("acknowledged", created.get("acknowledged")));
        if (!given.isEmpty()) {
            JsonObject complete = JsonEdit.values(
                    given, warmer -> JsonObject.of("types", List.of()).deepMerge(warmer));
            warmers.change(IndexSelection.of(call.request().required(PathParameters.INDEX)), List.of(), complete);
        }
        return reply;
    }

    /** Settings could stand at the top of the body. */
    private static JsonObject withSettingsGathered(JsonObject body) {
        return body.keys().stream().anyMatch(SECTIONS::contains) ? body : JsonObject.of("settings", body);
    }

    private JsonObject definition(Translation call, JsonObject body) {
        JsonEdit definition = JsonEdit.of(walker.indexDefinition(body))
                .drop("warmers")
                .object("settings", settings -> OldSettings.translate(settings, call::warn));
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
    Reply putTemplate(Translation call) {
        call.changeBody(body -> {
            JsonObject template = definition(call, body);
            JsonObject settings = OldSettings.MAPPING_DEFAULTS.toFlatJson().deepMerge(template.object("settings"));
            return body.object("mappings").isEmpty() ? template : template.with("settings", settings);
        });
        return call.serve();
    }

    private static JsonObject showTemplate(JsonObject template) {
        return JsonEdit.of(Version2Mappings.showIndex(template))
                .change("index_patterns", patterns -> Json.of(String.join(",", patterns.asStrings("index_patterns"))))
                .rename("index_patterns", "template")
                .object("settings", OldSettings::withoutDialectDefaults)
                .done();
    }

    Reply get(Translation call) {
        String features = call.take(FEATURES);
        return call.serve(reply -> {
            JsonEdit indices = JsonEdit.of(reply);
            for (String name : reply.keys()) {
                indices.object(
                        name,
                        index -> onlyFeatures(
                                Version2Mappings.showIndex(index).with("warmers", warmers.of(name)), features));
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
}
