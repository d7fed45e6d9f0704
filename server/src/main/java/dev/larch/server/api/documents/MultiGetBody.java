package dev.larch.server.api.documents;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.documents.write.WriteRules;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.SourceParameters;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the body of a multi-get; the URL gives the defaults for each document. */
final class MultiGetBody {
    private final Request request;
    private final Conventions conventions;
    private final @Nullable SourceFilter defaultSource;
    private final @Nullable List<String> defaultFields;
    private final List<GetRequest> gets = new ArrayList<>();
    private final List<String> problems = new ArrayList<>();
    private boolean namesTypes;

    MultiGetBody(Request request, Conventions conventions) {
        this.request = request;
        this.conventions = conventions;
        this.defaultSource = request.get(SourceParameters.FILTER);
        this.defaultFields = DocumentParams.fields(request);
    }

    List<GetRequest> parse() {
        request.json().forEach(this::readList);
        if (gets.isEmpty()) {
            problems.add("no documents to get");
        }
        WriteRules.require(problems);
        if (namesTypes) {
            conventions.warnOfTypes("multi get requests is deprecated.");
        }
        return gets;
    }

    private void readList(String key, Json value) {
        if (!(value instanceof JsonArray array) || !(key.equals("docs") || key.equals("ids"))) {
            throw LarchException.parsing(
                    "unknown key [" + key + "] for a " + value.tokenName() + ", expected [docs] or [ids]");
        }
        for (Json element : array.elements()) {
            if (key.equals("ids") && !element.isScalar()) {
                throw LarchException.illegalArgument("ids array element should only contain ids");
            }
            if (key.equals("docs") && !(element instanceof JsonObject)) {
                throw LarchException.illegalArgument("docs array element should include an object");
            }
            readDocument(element instanceof JsonObject object ? object : JsonObject.of("_id", element));
        }
    }

    private void readDocument(JsonObject document) {
        JsonFields fields = document.fields("multi get request");
        String index = fields.string("_index", request.get(DocumentParams.DEFAULT_INDEX));
        String type = fields.has("_type") ? fields.string("_type") : request.get(PathParameters.TYPE);
        String id = fields.string("_id", "");
        Json routing = Stream.of("routing", "parent")
                .map(name -> underEitherName(fields, name))
                .filter(Objects::nonNull)
                .reduce((first, _) -> first)
                .orElse(null);
        Json version = underEitherName(fields, "version");
        Json versionType = underEitherName(fields, "version_type");
        boolean forced =
                versionType != null && VersionType.parse(versionType.asString("version_type")) == VersionType.FORCE;
        DocumentParts parts = parts(fields);
        fields.finish(key -> ErrorCode.PARSE.error("failed to parse multi get request. unknown field [" + key + "]"));
        if (index.isEmpty()) {
            problems.add("index is missing for doc " + gets.size());
        }
        if (id.isEmpty()) {
            problems.add("id is missing for doc " + gets.size());
        }
        namesTypes |= type != null;
        gets.add(new GetRequest(
                index,
                ReadHandlers.typeOrAny(type),
                id,
                routing == null ? DocumentParams.routing(request) : routing.asString("routing"),
                parts,
                request.get(DocumentParams.PREFERENCE),
                request.get(DocumentParams.REALTIME),
                request.get(DocumentParams.REFRESH_FIRST),
                version == null || forced ? WriteCondition.ANY_VERSION : version.asLong("version")));
    }

    private DocumentParts parts(JsonFields fields) {
        if (fields.has("fields") && !conventions.oldRequests()) {
            throw LarchException.parsing("Unsupported field [fields] used, expected [stored_fields] instead");
        }
        Json named = fields.has("fields") ? fields.get("fields") : fields.get("stored_fields");
        Json source = fields.get("_source");
        return DocumentParts.of(
                source == null ? defaultSource : SourceFilter.parse(withPluralKeys(source)),
                named == null ? defaultFields : named.asStrings("stored_fields"),
                conventions.fieldsFromSource());
    }

    /** Here the singular forms bring no warning. */
    private static Json withPluralKeys(Json source) {
        if (!(source instanceof JsonObject object)) {
            return source;
        }
        JsonObject.Builder plural = JsonObject.builder();
        object.forEach(
                (key, value) -> plural.put(key.equals("include") || key.equals("exclude") ? key + "s" : key, value));
        return plural.build();
    }

    private @Nullable Json underEitherName(JsonFields fields, String name) {
        Json old = conventions.oldRequests() ? fields.get("_" + name) : null;
        Json current = fields.get(name);
        return current == null ? old : current;
    }
}
