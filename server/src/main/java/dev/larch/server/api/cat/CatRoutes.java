package dev.larch.server.api.cat;

import dev.larch.node.Node;
import dev.larch.server.rest.Endpoint;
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
        cat.table("aliases", "name", request -> new IndexTables(node).aliases(request))
                .params("expand_wildcards");
        cat.table("allocation", "node_id", request -> new NodeTables(node).allocation(request));
        cat.table("count", "index", request -> new IndexTables(node).count(request));
        cat.table("fielddata", "fields", request -> new NodePartTables(node).fielddata(request));
        cat.table("health", null, request -> new ClusterTables(node).health(request))
                .params("ts");
        cat.table("indices", "index", request -> new IndexTables(node).indices(request))
                .params("health", "pri", "include_unloaded_segments", "expand_wildcards");
        cat.table("master", null, request -> new ClusterTables(node).master(request));
        cat.table("nodeattrs", null, request -> new NodePartTables(node).attributes(request))
                .params("full_id");
        cat.table("nodes", null, request -> new NodeTables(node).nodes(request)).params("full_id");
        cat.table("pending_tasks", null, request -> new ClusterTables(node).pendingTasks(request));
        cat.table("plugins", null, request -> new NodePartTables(node).plugins(request));
        cat.table("recovery", "index", request -> new ShardTables(node).recovery(request))
                .params("active_only", "detailed");
        cat.table("repositories", null, request -> new ClusterTables(node).repositories(request));
        cat.table("segments", "index", request -> new ShardTables(node).segments(request));
        cat.table("shards", "index", request -> new ShardTables(node).shards(request));
        cat.table("snapshots", "repository", request -> new ClusterTables(node).snapshots(request))
                .params("ignore_unavailable");
        cat.table("tasks", null, request -> new ClusterTables(node).tasks(request))
                .params("nodes", "node_id", "actions", "detailed", "parent_task_id", "parent_task");
        cat.table("templates", "name", request -> new IndexTables(node).templates(request));
        cat.table("thread_pool", "thread_pool_patterns", request -> new NodePartTables(node).threadPools(request))
                .params("size");
        cat.table("witnesses", "index", request -> new WitnessTable(node).witnesses(request));
        routes.endpoint("cluster:monitor/cat", Right.ANY, _ -> Reply.text(cat.listing.toString()))
                .get("/_cat")
                .params("help", "s");
    }

    /** The filter, if the table has one, is a last step of the path or a parameter. */
    private Endpoint table(String name, @Nullable String filter, Function<Request, Reply> handler) {
        String path = "/_cat/" + name;
        Right right = OF_INDICES_ALONE.contains(name) ? Right.STATISTICS : Right.MONITOR;
        Endpoint endpoint = routes.endpoint("cluster:monitor/cat/" + name, right, handler)
                .get(path)
                .params(CatTable.PARAMETERS);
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
