package dev.larch.server.api.documents;

import dev.larch.common.concurrent.Pool;
import dev.larch.node.documents.Documents;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.List;

/** The endpoints that read and write documents by id. */
public final class DocumentRoutes {
    private static final List<String> SOURCE = List.of("_source", "_source_includes", "_source_excludes");
    private static final List<String> READ =
            List.of("preference", "realtime", "refresh", "routing", "parent", "stored_fields", "fields");
    private static final List<String> WRITE = List.of("refresh", "routing", "timeout", "wait_for_active_shards");
    private static final List<String> CONDITION =
            List.of("version", "version_type", "if_seq_no", "if_primary_term", "parent");
    private static final List<String> CONTENT = List.of("ttl", "timestamp", "require_alias");

    private DocumentRoutes() {}

    public static void register(Routes routes, Documents documents) {
        registerReads(routes, new ReadHandlers(documents));
        registerWrites(routes, new WriteHandlers(documents));
    }

    private static void registerReads(Routes routes, ReadHandlers reads) {
        routes.endpoint(Operation.GET_DOCUMENT, Right.READ, reads::get)
                .get("/{index}/_doc/{id}", "/{index}/{type}/{id}")
                .head("/{index}/_doc/{id}", "/{index}/{type}/{id}")
                .params(READ)
                .params(SOURCE)
                .params("version", "version_type")
                .onPool(Pool.SEARCH);
        routes.endpoint(Operation.GET_SOURCE, Right.READ, reads::source)
                .get("/{index}/_source/{id}", "/{index}/{type}/{id}/_source")
                .head("/{index}/_source/{id}", "/{index}/{type}/{id}/_source")
                .params(SOURCE)
                .params("preference", "realtime", "refresh", "routing", "parent", "version", "version_type")
                .onPool(Pool.SEARCH);
        routes.endpoint(Operation.MULTI_GET, Right.READ, reads::multiGet)
                .getOrPost("/_mget", "/{index}/_mget", "/{index}/{type}/_mget")
                .params(READ)
                .params(SOURCE)
                .body(BodyRule.REQUIRED);
    }

    private static void registerWrites(Routes routes, WriteHandlers writes) {
        withContent(routes.endpoint(Operation.INDEX_DOCUMENT, Right.WRITE, writes::index))
                .putOrPost("/{index}/_doc/{id}", "/{index}/{type}/{id}")
                .post("/{index}/_doc", "/{index}/{type}")
                .params("op_type", "pipeline");
        withContent(routes.endpoint(Operation.CREATE_DOCUMENT, Right.WRITE, writes::create))
                .putOrPost("/{index}/_create/{id}", "/{index}/{type}/{id}/_create")
                .params("op_type", "pipeline");
        withContent(routes.endpoint(Operation.UPDATE_DOCUMENT, Right.WRITE, writes::update))
                .post("/{index}/_update/{id}", "/{index}/{type}/{id}/_update")
                .params(SOURCE)
                .params("retry_on_conflict", "doc_as_upsert", "lang", "fields");
        routes.endpoint(Operation.DELETE_DOCUMENT, Right.WRITE, writes::delete)
                .delete("/{index}/_doc/{id}", "/{index}/{type}/{id}")
                .params(WRITE)
                .params(CONDITION);
        routes.endpoint(Operation.BULK, Right.WRITE, writes::bulk)
                .putOrPost("/_bulk", "/{index}/_bulk", "/{index}/{type}/_bulk")
                .params(WRITE)
                .params(SOURCE)
                .params("type", "pipeline", "require_alias", "fields")
                .body(BodyRule.LINES);
    }

    private static Endpoint withContent(Endpoint endpoint) {
        return endpoint.params(WRITE).params(CONDITION).params(CONTENT).body(BodyRule.REQUIRED);
    }
}
