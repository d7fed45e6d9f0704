package dev.larch.server.api.documents;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonWritable;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.entry.VersionType;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.source.SourceFilter;
import dev.larch.node.documents.Documents;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.documents.read.GetResult;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.SourceParameters;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Serves get, exists, source and multi-get. */
record ReadHandlers(Documents documents) {
    private static final int REPLY_OVERHEAD = 256;

    Reply get(Request request) {
        Conventions conventions = request.conventions();
        if (request.has(PathParameters.TYPE)) {
            conventions.warnOfTypes(
                    "document get requests is deprecated, use the /{index}/_doc/{id} endpoint instead.");
        }
        DocumentParts parts = request.method().equals("HEAD")
                ? DocumentParts.of(SourceFilter.NONE, null, false)
                : DocumentParts.of(
                        request.get(SourceParameters.FILTER),
                        DocumentParams.fields(request),
                        conventions.fieldsFromSource());
        GetResult result = documents.get(getRequest(request, parts));
        DocumentReplies replies = new DocumentReplies(conventions.replies());
        return Reply.of(result.found() ? 200 : 404, out -> replies.writeDocument(out, result), sizeOf(result));
    }

    Reply source(Request request) {
        if (request.has(PathParameters.TYPE)) {
            request.conventions().warnOfTypes("get_source and exist_sourcerequests is deprecated.");
        }
        DocumentParts parts = DocumentParts.of(request.get(SourceParameters.FILTER), null, false);
        if (!parts.source().enabled()) {
            throw LarchException.validation("fetching source can not be disabled");
        }
        GetResult result = documents.get(getRequest(request, parts));
        byte[] source = result.source();
        if (source == null) {
            throw ErrorCode.RESOURCE_NOT_FOUND.error((result.found() ? "Source" : "Document") + " not found ["
                    + result.index() + "]/[" + result.type() + "]/[" + result.id() + "]");
        }
        return Reply.of(200, out -> out.rawValue(source, 0, source.length), source.length);
    }

    Reply multiGet(Request request) {
        Conventions conventions = request.conventions();
        List<GetResult> results = documents.getAll(new MultiGetBody(request, conventions).parse());
        DocumentReplies replies = new DocumentReplies(conventions.replies());
        long size = results.stream().mapToLong(ReadHandlers::sizeOf).sum();
        JsonWritable body = out -> {
            out.beginObject().beginArray("docs");
            results.forEach(result -> replies.writeDocument(out, result));
            out.endArray().endObject();
        };
        return Reply.of(200, body, (int) Math.min(size, 1 << 24));
    }

    private static GetRequest getRequest(Request request, DocumentParts parts) {
        WriteCondition condition = request.get(DocumentParams.READ_CONDITION);
        return new GetRequest(
                request.required(PathParameters.INDEX),
                typeOrAny(request.get(DocumentParams.TYPE)),
                request.required(PathParameters.ID),
                DocumentParams.routing(request),
                parts,
                request.get(DocumentParams.PREFERENCE),
                request.get(DocumentParams.REALTIME),
                request.get(DocumentParams.REFRESH_FIRST),
                condition.versionType() == VersionType.FORCE ? WriteCondition.ANY_VERSION : condition.version());
    }

    static @Nullable String typeOrAny(@Nullable String type) {
        return MetaFields.ALL.equals(type) ? null : type;
    }

    private static int sizeOf(GetResult result) {
        byte[] source = result.source();
        return REPLY_OVERHEAD + (source == null ? 0 : source.length);
    }
}
