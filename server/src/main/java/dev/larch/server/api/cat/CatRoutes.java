package dev.larch.server.api.cat;

import dev.larch.cluster.service.ClusterService;
import dev.larch.node.monitoring.indices.IndexStatistics;
import dev.larch.node.monitoring.nodes.NodeInformation;
import dev.larch.node.monitoring.nodes.NodeStatistics;
import dev.larch.node.monitoring.origins.ShardOrigins;
import dev.larch.node.names.Names;
import dev.larch.node.persistent.api.Tasks;
import dev.larch.node.search.Searches;
import dev.larch.node.snapshots.Snapshots;
import dev.larch.server.api.parameters.PathParameters;
import dev.larch.server.api.parameters.StateParameters;
import dev.larch.server.rest.Declaration;
import dev.larch.server.rest.Endpoint;
import dev.larch.server.rest.InertParameter;
import dev.larch.server.rest.Operation;
import dev.larch.server.rest.Parameter;
import dev.larch.server.rest.Reply;
import dev.larch.server.rest.Request;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.time.Clock;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code _cat} APIs: tables for people at a terminal. Each table is laid out only when it is asked for. */
public final class CatRoutes {
    /** These tables show nothing of the nodes. */
    private static final Set<String> OF_INDICES_ALONE = Set.of("indices", "count");

    private static final String OWN_STATE =
            "The node reads its own copy of the cluster state, and does not ask the master for it.";
    private static final Declaration FROM_OWN_STATE = stateParametersInert(OWN_STATE);
    private static final Declaration FROM_MASTERS_QUEUE =
            stateParametersInert("The table always needs the master's queue, and waits 30 seconds for a master.");

    private final Routes routes;
    private final ClusterService service;
    private final Clock clock;
    private final Set<String> listing = new TreeSet<>();

    /** The tables are added by what they show, and {@code /_cat} lists those that were. */
    public CatRoutes(Routes routes, ClusterService service, Clock clock) {
        this.routes = routes;
        this.service = service;
        this.clock = clock;
        String onlyAList = "The list of tables has no columns.";
        routes.endpoint(Operation.CAT, Right.ANY, _ -> Reply.text("=^.^=\n" + String.join("\n", listing) + "\n"))
                .get("/_cat")
                .takes(CatParameters.HELP.inert(onlyAList), CatParameters.SORT.inert(onlyAList));
    }

    private static Declaration stateParametersInert(String reason) {
        return Declaration.all(StateParameters.LOCAL.inert(reason), StateParameters.MASTER_TIMEOUT.inert(reason));
    }

    public CatRoutes ofIndices(Names names, Searches searches, IndexStatistics statistics) {
        table(
                        Operation.CAT_ALIASES,
                        "aliases",
                        PathParameters.NAMES,
                        request -> new IndexTables(service, clock, names, searches, statistics).aliases(request))
                .takes(FROM_OWN_STATE, CatParameters.ALIAS_EXPANSION);
        table(
                        Operation.CAT_COUNT,
                        "count",
                        PathParameters.INDICES,
                        request -> new IndexTables(service, clock, names, searches, statistics).count(request))
                .takes(FROM_OWN_STATE);
        table(
                        Operation.CAT_INDICES,
                        "indices",
                        PathParameters.INDICES,
                        request -> new IndexTables(service, clock, names, searches, statistics).indices(request))
                .takes(FROM_OWN_STATE, CatParameters.INDEX_EXPANSION)
                .takes(CatParameters.HEALTH, CatParameters.PRIMARIES, CatParameters.UNLOADED);
        table(
                        Operation.CAT_TEMPLATES,
                        "templates",
                        PathParameters.NAMES,
                        request -> new IndexTables(service, clock, names, searches, statistics).templates(request))
                .takes(FROM_OWN_STATE);
        return this;
    }

    public CatRoutes ofShards(Names names, IndexStatistics statistics, ShardOrigins origins) {
        table(
                        Operation.CAT_RECOVERY,
                        "recovery",
                        PathParameters.INDICES,
                        request -> new RecoveryTable(origins).recoveries(request))
                .takes(FROM_OWN_STATE, CatParameters.ACTIVE_ONLY)
                .takes(CatParameters.DETAILED.inert("The table has no column for single files."));
        table(
                        Operation.CAT_SEGMENTS,
                        "segments",
                        PathParameters.INDICES,
                        request -> new ShardTables(service, clock, statistics).segments(request))
                .takes(FROM_OWN_STATE);
        table(
                        Operation.CAT_SHARDS,
                        "shards",
                        PathParameters.INDICES,
                        request -> new ShardTables(service, clock, statistics).shards(request))
                .takes(FROM_OWN_STATE);
        table(
                        Operation.CAT_WITNESSES,
                        "witnesses",
                        PathParameters.INDICES,
                        request -> new WitnessTable(names).witnesses(request))
                .takes(FROM_OWN_STATE);
        return this;
    }

    public CatRoutes ofNodes(NodeStatistics statistics, NodeInformation information) {
        NodeRows rows = new NodeRows(statistics, information);
        table(
                        Operation.CAT_ALLOCATION,
                        "allocation",
                        CatParameters.NODE_ID,
                        request -> new NodeTables(service, rows).allocation(request))
                .takes(FROM_OWN_STATE);
        table(Operation.CAT_NODES, "nodes", null, request -> new NodeTables(service, rows).nodes(request))
                .takes(FROM_OWN_STATE, CatParameters.FULL_ID);
        table(
                        Operation.CAT_FIELDDATA,
                        "fielddata",
                        CatParameters.FIELDS,
                        request -> new NodePartTables(rows).fielddata(request))
                .takes(FROM_OWN_STATE);
        table(Operation.CAT_NODEATTRS, "nodeattrs", null, request -> new NodePartTables(rows).attributes(request))
                .takes(FROM_OWN_STATE, CatParameters.FULL_ID);
        table(Operation.CAT_PLUGINS, "plugins", null, request -> new NodePartTables(rows).plugins(request))
                .takes(FROM_OWN_STATE);
        table(
                        Operation.CAT_THREAD_POOL,
                        "thread_pool",
                        CatParameters.POOLS,
                        request -> new NodePartTables(rows).threadPools(request))
                .takes(FROM_OWN_STATE, InertParameter.of("size", "Counts are always printed in full."));
        return this;
    }

    public CatRoutes ofCluster(String clusterName, Tasks tasks, Snapshots snapshots) {
        table(
                        Operation.CAT_HEALTH,
                        "health",
                        null,
                        request -> new ClusterTables(service, clock, clusterName, tasks, snapshots).health(request))
                .takes(FROM_MASTERS_QUEUE, CatParameters.TIMESTAMP);
        table(
                        Operation.CAT_MASTER,
                        "master",
                        null,
                        request -> new ClusterTables(service, clock, clusterName, tasks, snapshots).master(request))
                .takes(StateParameters.LOCAL, StateParameters.MASTER_TIMEOUT);
        table(
                        Operation.CAT_PENDING_TASKS,
                        "pending_tasks",
                        null,
                        request ->
                                new ClusterTables(service, clock, clusterName, tasks, snapshots).pendingTasks(request))
                .takes(FROM_MASTERS_QUEUE);
        table(
                        Operation.CAT_REPOSITORIES,
                        "repositories",
                        null,
                        request ->
                                new ClusterTables(service, clock, clusterName, tasks, snapshots).repositories(request))
                .takes(FROM_OWN_STATE);
        table(
                        Operation.CAT_SNAPSHOTS,
                        "snapshots",
                        CatParameters.REPOSITORY,
                        request -> new ClusterTables(service, clock, clusterName, tasks, snapshots).snapshots(request))
                .takes(StateParameters.MASTER_TIMEOUT, CatParameters.IGNORE_UNAVAILABLE)
                .takes(StateParameters.LOCAL.inert("The master always lists the snapshots."));
        table(
                        Operation.CAT_TASKS,
                        "tasks",
                        null,
                        request -> new ClusterTables(service, clock, clusterName, tasks, snapshots).tasks(request))
                .takes(FROM_OWN_STATE, CatParameters.NODES, CatParameters.NODE_ID, CatParameters.ACTIONS)
                .takes(CatParameters.DETAILED, CatParameters.PARENT_TASK_ID, CatParameters.PARENT_TASK);
        return this;
    }

    /** The filter, if the table has one, is a last step of the path or a parameter. */
    private Endpoint table(
            Operation operation, String name, @Nullable Parameter<?> filter, Function<Request, Reply> handler) {
        String path = "/_cat/" + name;
        Right right = OF_INDICES_ALONE.contains(name) ? Right.STATISTICS : Right.MONITOR;
        Endpoint endpoint = routes.endpoint(operation, right, handler).get(path).takes(CatParameters.OF_EVERY_TABLE);
        listing.add(path);
        if (filter != null) {
            String filtered = path + "/{" + filter.name() + "}";
            endpoint.get(filtered).takes(filter);
            listing.add(filtered);
        }
        return endpoint;
    }
}
