package dev.larch.search.hits;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.source.SourceFilter;
import dev.larch.search.highlight.HighlightOptions;
import dev.larch.search.query.DocumentLookup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to return with each hit.
 *
 * @param source null to leave the source out
 * @param identified false to leave out even the id, which spares reading stored fields
 */
public record FetchRequest(
        @Nullable SourceFilter source,
        boolean identified,
        List<String> storedFields,
        List<FieldRequest> docValueFields,
        List<FieldRequest> sourceFields,
        List<ScriptFieldRequest> scriptFields,
        List<HighlightOptions> highlights,
        boolean explain,
        boolean version,
        boolean sequenceNumber) {
    private static final String NO_FIELDS = "_none_";

    /** Reads the keys that concern fetching and leaves the others. */
    public static FetchRequest parse(JsonFields fields, @Nullable DocumentLookup lookup) {
        List<String> stored = fields.strings("stored_fields");
        boolean identified = !stored.contains(NO_FIELDS);
        if (!identified && stored.size() > 1) {
            throw LarchException.illegalArgument("cannot combine _none_ with other fields");
        }
        List<ScriptFieldRequest> scripts = new ArrayList<>();
        fields.objectOrEmpty("script_fields")
                .forEach((name, script) -> scripts.add(ScriptFieldRequest.parse(name, script)));
        boolean sourceByDefault = stored.contains("_source") || (!fields.has("stored_fields") && scripts.isEmpty());
        JsonObject highlight = fields.object("highlight");
        FetchRequest request = new FetchRequest(
                source(fields.get("_source"), sourceByDefault),
                identified,
                identified ? stored : List.of(),
                fieldRequests(fields, "docvalue_fields"),
                fieldRequests(fields, "fields"),
                scripts,
                highlight == null ? List.of() : HighlightOptions.parse(highlight, lookup),
                fields.bool("explain", false),
                fields.bool("version", false),
                fields.bool("seq_no_primary_term", false));
        if (!identified && request.source != null) {
            throw LarchException.illegalArgument("[stored_fields] cannot be disabled if [_source] is requested");
        }
        if (!identified && !request.sourceFields.isEmpty()) {
            throw LarchException.illegalArgument("[stored_fields] cannot be disabled when using the [fields] option");
        }
        return request;
    }

    private static @Nullable SourceFilter source(@Nullable Json option, boolean byDefault) {
        if (option == null) {
            return byDefault ? SourceFilter.ALL : null;
        }
        SourceFilter filter = SourceFilter.parse(option);
        return filter.enabled() ? filter : null;
    }

    private static List<FieldRequest> fieldRequests(JsonFields fields, String key) {
        List<FieldRequest> requests = new ArrayList<>();
        for (Json element : fields.list(key)) {
            requests.add(FieldRequest.parse(element, key));
        }
        return requests;
    }
}
