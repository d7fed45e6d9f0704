package dev.larch.server.api.cat;

import dev.larch.node.Node;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code _cat} APIs: tables for people at a terminal. Each table is laid out only when it is asked for. */
public final class CatRoutes {
    /** These tables show nothing of the nodes. */
    private static final Set<String> OF_INDICES_ALONE = Set.of("indices", "count");

    private final Routes routes;
    private final StringBuilder listing = new StringBuilder("=^.^=\n");

    private CatRoutes(Routes routes) {
        this.routes = routes;
    }

    public static void register(Routes routes, Node node) {
        CatRoutes cat = new CatRoutes(routes);
        cat.table(Operation.CAT_ALIASES, "aliases", "name", request -> new IndexTables(node).aliases(request))
                .params("expand_wildcards");
        cat.table(
                Operation.CAT_ALLOCATION, "allocation", "node_id", request -> new NodeTables(node).allocation(request));
        cat.table(Operation.CAT_COUNT, "count", "index", request -> new IndexTables(node).count(request));
        cat.table(
                Operation.CAT_FIELDDATA, "fielddata", "fields", request -> new NodePartTables(node).fielddata(request));
        cat.table(Operation.CAT_HEALTH, "health", null, request -> new ClusterTables(node).health(request))
                .params("ts");
        cat.table(Operation.CAT_INDICES, "indices", "index", request -> new IndexTables(node).indices(request))
                .params("health", "pri", "include_unloaded_segments", "expand_wildcards");
        cat.table(Operation.CAT_MASTER, "master", null, request -> new ClusterTables(node).master(request));
        cat.table(Operation.CAT_NODEATTRS, "nodeattrs", null, request -> new NodePartTables(node).attributes(request))
                .params("full_id");
        cat.table(Operation.CAT_NODES, "nodes", null, request -> new NodeTables(node).nodes(request))
                .params("full_id");
        cat.table(
                Operation.CAT_PENDING_TASKS,
                "pending_tasks",
                null,
                request -> new ClusterTables(node).pendingTasks(request));
        cat.table(Operation.CAT_PLUGINS, "plugins", null, request -> new NodePartTables(node).plugins(request));
        cat.table(Operation.CAT_RECOVERY, "recovery", "index", request -> new ShardTables(node).recovery(request))
                .params("active_only", "detailed");
        cat.table(
                Operation.CAT_REPOSITORIES,
                "repositories",
                null,
                request -> new ClusterTables(node).repositories(request));
        cat.table(Operation.CAT_SEGMENTS, "segments", "index", request -> new ShardTables(node).segments(request));
        cat.table(Operation.CAT_SHARDS, "shards", "index", request -> new ShardTables(node).shards(request));
        cat.table(
                        Operation.CAT_SNAPSHOTS,
                        "snapshots",
                        "repository",
                        request -> new ClusterTables(node).snapshots(request))
                .params("ignore_unavailable");
        cat.table(Operation.CAT_TASKS, "tasks", null, request -> new ClusterTables(node).tasks(request))
                .params("nodes", "node_id", "actions", "detailed", "parent_task_id", "parent_task");
        cat.table(Operation.CAT_TEMPLATES, "templates", "name", request -> new IndexTables(node).templates(request));
        cat.table(
                        Operation.CAT_THREAD_POOL,
                        "thread_pool",
                        "thread_pool_patterns",
                        request -> new NodePartTables(node).threadPools(request))
                .params("size");
        cat.table(Operation.CAT_WITNESSES, "witnesses", "index", request -> new WitnessTable(node).witnesses(request));
        routes.endpoint(Operation.CAT, Right.ANY, _ -> Reply.text(cat.listing.toString()))
                .get("/_cat")
                .params("help", "s");
    }

    /** The filter, if the table has one, is a last step of the path or a parameter. */
    private Endpoint table(
            Operation operation, String name, @Nullable String filter, Function<Request, Reply> handler) {
        String path = "/_cat/" + name;
        Right right = OF_INDICES_ALONE.contains(name) ? Right.STATISTICS : Right.MONITOR;
        Endpoint endpoint = routes.endpoint(operation, right, handler).get(path).params(CatTable.PARAMETERS);
        listing.append(path).append('\n');
        if (filter != null) {
            endpoint.get(path + "/{" + filter + "}").params(filter);
            listing.append(path).append("/{").append(filter).append("}\n");
        }
        return endpoint;
    }

    /** A table that starts with the time of the request. */
    static <R> CatTable<R> stamped(Node node, boolean shown) {
        long now = node.core().clock().millis();
        return new CatTable<R>()
                .column(shown, "epoch t time", "seconds since 1970", _ -> String.valueOf(now / 1000))
                .column(shown, "timestamp ts hms hhmmss", "time of day in UTC", _ -> Cells.clockTime(now));
    }
}
