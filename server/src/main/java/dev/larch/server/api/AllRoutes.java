package dev.larch.server.api;

import dev.larch.node.Node;
import dev.larch.server.api.analysis.AnalysisRoutes;
import dev.larch.server.api.cat.CatRoutes;
import dev.larch.server.api.cluster.ClusterRoutes;
import dev.larch.server.api.documents.DocumentRoutes;
import dev.larch.server.api.indices.IndicesRoutes;
import dev.larch.server.api.ingest.IngestRoutes;
import dev.larch.server.api.mapping.MappingRoutes;
import dev.larch.server.api.migration.MigrationRoutes;
import dev.larch.server.api.monitoring.MonitoringRoutes;
import dev.larch.server.api.scripts.ScriptRoutes;
import dev.larch.server.api.search.SearchRoutes;
import dev.larch.server.api.snapshots.SnapshotRoutes;
import dev.larch.server.api.tasks.JobRoutes;
import dev.larch.server.api.tasks.TaskRoutes;
import dev.larch.server.console.ConsoleRoutes;
import dev.larch.server.rest.Routes;

/** The whole API. */
public final class AllRoutes {
    private AllRoutes() {}

    public static Routes of(Node node) {
        Routes routes = new Routes();
        RootRoutes.register(routes, node);
        IndicesRoutes.register(routes, node.indices(), node.indexManagement());
        new ClusterRoutes(node.core(), node.indices(), node.clusterAdmin(), node.sections()).register(routes);
        MappingRoutes.register(routes, node);
        DocumentRoutes.register(routes, node.documents());
        AnalysisRoutes.register(routes, node);
        SearchRoutes.register(routes, node.core(), node.indices(), node.searches());
        new SnapshotRoutes(node.indices(), node.snapshots()).register(routes);
        ScriptRoutes.register(routes, node);
        IngestRoutes.register(routes, node);
        TaskRoutes.register(routes, node);
        JobRoutes.register(routes, node.jobs());
        new MigrationRoutes(node.migrations(), node.tasks()).register(routes);
        ConsoleRoutes.register(routes);
        MonitoringRoutes.register(routes, node.core(), node.monitoring());
        CatRoutes.register(routes, node);
        return routes;
    }
}
