package dev.larch.server.api.documents;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.node.documents.Documents;
import dev.larch.node.documents.heap.HeapClaim;
import dev.larch.node.documents.write.BulkItem;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.BulkOutcome;
import dev.larch.node.documents.write.SourceText;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.documents.write.WriteRules;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.rest.Conventions;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.ParameterGroup;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Serves index, create, update, delete and bulk. */
record WriteHandlers(Documents documents) {
    private static final int BYTES_PER_ITEM = 200;
    private static final String INDEX_TYPES = "document index requests is deprecated, use the typeless endpoints "
            + "instead (/{index}/_doc/{id}, /{index}/_doc, or /{index}/_create/{id}).";
    static final Parameter<String> OP_TYPE = Parameter.text("op_type", "index");
    static final Parameter<String> CREATE_OP_TYPE = Parameter.text("op_type", "create");
    static final Parameter<@Nullable Boolean> DOC_AS_UPSERT = Parameter.flag("doc_as_upsert");
    static final Parameter<Integer> RETRY_ON_CONFLICT = Parameter.integer("retry_on_conflict", 0);

    Reply index(Request request) {
        String operation = request.get(OP_TYPE).toLowerCase(Locale.ROOT);
        if (!operation.equals("index") && !operation.equals("create")) {
            throw LarchException.illegalArgument("opType must be 'create' or 'index', found: [" + operation + "]");
        }
        WriteAction action = operation.equals("create") ? WriteAction.CREATE : WriteAction.INDEX;
        return write(request, writeRequest(request, action, DocumentParams.INDEX_DETAILS, INDEX_TYPES));
    }

    Reply create(Request request) {
        String operation = request.get(CREATE_OP_TYPE);
        if (!operation.equalsIgnoreCase("create")) {
            throw LarchException.illegalArgument("opType must be 'create', found: [" + operation + "]");
        }
        return write(request, writeRequest(request, WriteAction.CREATE, DocumentParams.INDEX_DETAILS, INDEX_TYPES));
    }

    Reply delete(Request request) {
        String types = "document index requests is deprecated, use the /{index}/_doc/{id} endpoint instead.";
        return write(request, writeRequest(request, WriteAction.DELETE, DocumentParams.DELETE_DETAILS, types));
    }

    Reply update(Request request) {
        Conventions conventions = request.conventions();
        String types = "document update requests is deprecated, use the endpoint /{index}/_update/{id} instead.";
        BytesRef text = SourceText.withoutMark(request.jsonBytes());
        JsonObject body = SourceText.parseObject(text);
        if (request.has(DOC_AS_UPSERT) && !body.has("doc_as_upsert")) {
            body = body.with("doc_as_upsert", request.get(DOC_AS_UPSERT));
        }
        WriteRequest update = UpdateBodies.read(
                body,
                writeRequest(request, WriteAction.UPDATE, DocumentParams.UPDATE_DETAILS, types),
                request.get(RETRY_ON_CONFLICT),
                DocumentParams.returned(request),
                conventions);
        return write(request, update);
    }

    private static WriteRequest writeRequest(
            Request request, WriteAction action, ParameterGroup<WriteDetails> details, String typesWarning) {
        Conventions conventions = request.conventions();
        if (request.has(PathParameters.TYPE)) {
            conventions.warnOfTypes(typesWarning);
        }
        return new WriteRequest(
                action,
                request.required(PathParameters.INDEX),
                request.get(DocumentParams.TYPE),
                request.get(PathParameters.ID),
                request.get(DocumentParams.ROUTING),
                request.get(DocumentParams.CONDITION),
                action.hasSource() ? SourceText.withoutMark(request.jsonBytes()) : WriteRequest.NO_SOURCE,
                DocumentParams.details(request, details));
    }

    private Reply write(Request request, WriteRequest write) {
        Conventions conventions = request.conventions();
        List<String> problems = new ArrayList<>();
        WriteRules.check(write, conventions.oldRequests(), problems);
        WriteRules.require(problems);
        request.describe(() ->
                write.action().apiName() + " {[" + write.index() + "][" + write.type() + "][" + write.id() + "]}");
        BulkItem item = documents.write(write, DocumentParams.options(request));
        DocumentReplies replies = new DocumentReplies(conventions.replies());
        Reply reply = Reply.of(item.status(), out -> replies.writeResult(out, item), BYTES_PER_ITEM);
        return item.result().outcome() == WriteOutcome.CREATED
                ? reply.header("Location", location(item, write.routing()))
                : reply;
    }

    private static String location(BulkItem item, @Nullable String routing) {
        String path = "/" + encode(item.index()) + "/" + encode(item.type()) + "/" + encode(String.valueOf(item.id()));
        return routing == null ? path : path + "?routing=" + encode(routing);
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    Reply bulk(Request request) {
        try (HeapClaim heap = documents.claimHeap("bulk")) {
            return bulk(request, heap);
        }
    }

    private Reply bulk(Request request, HeapClaim heap) {
        long start = System.nanoTime();
        Conventions conventions = request.conventions();
        if (request.bodyFormat() != ContentFormat.JSON) {
            throw LarchException.notImplemented(
                    "A bulk request in [" + request.bodyFormat().mediaType() + "]");
        }
        BulkOptions options = DocumentParams.options(request);
        BulkDefaults defaults = new BulkDefaults(
                request.get(DocumentParams.DEFAULT_INDEX),
                request.get(PathParameters.TYPE),
                request.get(DocumentParams.ROUTING),
                DocumentParams.details(request, DocumentParams.BULK_DETAILS),
                DocumentParams.returned(request));
        List<WriteRequest> writes = new BulkBody(request.body(), defaults, conventions).parse(heap);
        request.describe(() -> "requests[" + writes.size() + "], indices"
                + writes.stream().map(WriteRequest::index).distinct().toList());
        BulkOutcome outcome = documents.timedBulk(writes, options);
        long took = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
        DocumentReplies replies = new DocumentReplies(conventions.replies());
        int size = (int) Math.min(1L << 26, (writes.size() + 1L) * BYTES_PER_ITEM);
        return Reply.of(200, out -> replies.writeBulk(out, took, outcome), size);
    }
}
