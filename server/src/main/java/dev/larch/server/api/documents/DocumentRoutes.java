package dev.larch.server.api.documents;

import dev.larch.common.concurrent.Pool;
import dev.larch.node.documents.Documents;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.SourceParameters;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;

/** The endpoints that read and write documents by id. */
public final class DocumentRoutes {
    /** What every write of one document takes. */
    private static final Declaration WRITE =
            Declaration.all(DocumentParams.OPTIONS, DocumentParams.ROUTING, DocumentParams.CONDITION);

    private static final InertParameter LANG = InertParameter.of("lang", "A script names its language in the body.");

    private DocumentRoutes() {}

    public static void register(Routes routes, Documents documents) {
        registerReads(routes, new ReadHandlers(documents));
        registerWrites(routes, new WriteHandlers(documents));
    }

    private static void registerReads(Routes routes, ReadHandlers reads) {
        routes.endpoint(Operation.GET_DOCUMENT, Right.READ, reads::get)
                .get("/{index}/_doc/{id}", "/{index}/{type}/{id}")
                .head("/{index}/_doc/{id}", "/{index}/{type}/{id}")
                .takes(
                        DocumentParams.READ,
                        DocumentParams.READ_CONDITION,
                        SourceParameters.FILTER,
                        DocumentParams.STORED_FIELDS,
                        DocumentParams.FIELDS)
                .onPool(Pool.SEARCH);
        routes.endpoint(Operation.GET_SOURCE, Right.READ, reads::source)
                .get("/{index}/_source/{id}", "/{index}/{type}/{id}/_source")
                .head("/{index}/_source/{id}", "/{index}/{type}/{id}/_source")
                .takes(DocumentParams.READ, DocumentParams.READ_CONDITION, SourceParameters.FILTER)
                .onPool(Pool.SEARCH);
        routes.endpoint(Operation.MULTI_GET, Right.READ, reads::multiGet)
                .getOrPost("/_mget", "/{index}/_mget", "/{index}/{type}/_mget")
                .takes(
                        DocumentParams.READ,
                        SourceParameters.FILTER,
                        DocumentParams.STORED_FIELDS,
                        DocumentParams.FIELDS)
                .body(BodyRule.REQUIRED);
    }

    private static void registerWrites(Routes routes, WriteHandlers writes) {
        routes.endpoint(Operation.INDEX_DOCUMENT, Right.WRITE, writes::index)
                .putOrPost("/{index}/_doc/{id}", "/{index}/{type}/{id}")
                .post("/{index}/_doc", "/{index}/{type}")
                .takes(WRITE, DocumentParams.INDEX_DETAILS, WriteHandlers.OP_TYPE)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.CREATE_DOCUMENT, Right.WRITE, writes::create)
                .putOrPost("/{index}/_create/{id}", "/{index}/{type}/{id}/_create")
                .takes(WRITE, DocumentParams.INDEX_DETAILS, WriteHandlers.CREATE_OP_TYPE)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.UPDATE_DOCUMENT, Right.WRITE, writes::update)
                .post("/{index}/_update/{id}", "/{index}/{type}/{id}/_update")
                .takes(
                        WRITE,
                        DocumentParams.UPDATE_DETAILS,
                        DocumentParams.RETURNED,
                        WriteHandlers.RETRY_ON_CONFLICT,
                        WriteHandlers.DOC_AS_UPSERT,
                        LANG)
                .body(BodyRule.REQUIRED);
        routes.endpoint(Operation.DELETE_DOCUMENT, Right.WRITE, writes::delete)
                .delete("/{index}/_doc/{id}", "/{index}/{type}/{id}")
                .takes(WRITE, DocumentParams.DELETE_DETAILS);
        routes.endpoint(Operation.BULK, Right.WRITE, writes::bulk)
                .putOrPost("/_bulk", "/{index}/_bulk", "/{index}/{type}/_bulk")
                .takes(
                        DocumentParams.OPTIONS,
                        DocumentParams.ROUTING,
                        DocumentParams.BULK_DETAILS,
                        DocumentParams.RETURNED,
                        PathParameters.TYPE)
                .body(BodyRule.LINES);
    }
}
