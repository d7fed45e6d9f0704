package dev.larch.server.api;

import dev.larch.cluster.service.ClusterService;
import dev.larch.node.Node;
import dev.larch.node.admin.ClusterAdmin;
import dev.larch.node.indices.Indices;
import dev.larch.node.monitoring.Monitoring;
import dev.larch.node.names.Names;
import dev.larch.node.search.Searches;
import dev.larch.server.api.analysis.AnalysisRoutes;
import dev.larch.server.api.cat.CatRoutes;
import dev.larch.server.api.cluster.AllocationRoutes;
import dev.larch.server.api.cluster.ClusterRoutes;
import dev.larch.server.api.cluster.ClusterSettingRoutes;
import dev.larch.server.api.cluster.DanglingRoutes;
import dev.larch.server.api.cluster.HealthRoutes;
import dev.larch.server.api.cluster.VotingRoutes;
import dev.larch.server.api.documents.DocumentRoutes;
import dev.larch.server.api.indices.AliasRoutes;
import dev.larch.server.api.indices.IndexRoutes;
import dev.larch.server.api.indices.IndexSettingRoutes;
import dev.larch.server.api.indices.ResizeRoutes;
import dev.larch.server.api.indices.RolloverRoutes;
import dev.larch.server.api.indices.TemplateRoutes;
import dev.larch.server.api.indices.UpkeepRoutes;
import dev.larch.server.api.ingest.IngestRoutes;
import dev.larch.server.api.mapping.FieldCapabilityRoutes;
import dev.larch.server.api.mapping.FieldMappingRoutes;
import dev.larch.server.api.mapping.MappingRoutes;
import dev.larch.server.api.migration.MigrationRoutes;
import dev.larch.server.api.monitoring.MonitoringRoutes;
import dev.larch.server.api.scripts.ScriptRoutes;
import dev.larch.server.api.scripts.SearchTemplateRoutes;
import dev.larch.server.api.search.InspectionRoutes;
import dev.larch.server.api.search.MultiSearchRoutes;
import dev.larch.server.api.search.ScrollRoutes;
import dev.larch.server.api.search.SearchRoutes;
import dev.larch.server.api.search.SearchShardsRoutes;
import dev.larch.server.api.search.TermVectorRoutes;
import dev.larch.server.api.snapshots.SnapshotRoutes;
import dev.larch.server.api.tasks.JobRoutes;
import dev.larch.server.api.tasks.TaskRoutes;
import dev.larch.server.console.ConsoleRoutes;
import dev.larch.server.rest.Routes;

/** The whole API. This is the one class of it that sees the whole node: it hands each group of routes what that uses. */
public final class AllRoutes {
    private AllRoutes() {}

    public static Routes of(Node node) {
        ClusterService service = node.cluster().service();
        String clusterName = node.cluster().name();
        Names names = node.names();
        Indices indices = node.indices();
        Searches searches = node.searches();
        ClusterAdmin admin = node.clusterAdmin();
        Routes routes = new Routes();
        UnimplementedRoutes.register(routes);
        new RootRoutes(service, clusterName).register(routes);
        new IndexRoutes(names, indices, node.indexStates()).register(routes);
        new IndexSettingRoutes(names, node.indexSettings()).register(routes);
        new AliasRoutes(names, node.aliases()).register(routes);
        new TemplateRoutes(node.templates()).register(routes);
        new UpkeepRoutes(names, node.upkeep()).register(routes);
        new RolloverRoutes(node.rollovers()).register(routes);
        new ResizeRoutes(indices, node.resizes()).register(routes);
        new HealthRoutes(admin.health(), clusterName).register(routes);
        new ClusterRoutes(service, clusterName, names, admin.allocations(), node.sections()).register(routes);
        new AllocationRoutes(admin.allocations()).register(routes);
        new ClusterSettingRoutes(service, admin.settings(), node.catalog()).register(routes);
        new VotingRoutes(admin.votingExclusions()).register(routes);
        new DanglingRoutes(admin.dangling(), clusterName).register(routes);
        new MappingRoutes(names, indices).register(routes);
        new FieldMappingRoutes(names, indices).register(routes);
        new FieldCapabilityRoutes(names, indices, searches).register(routes);
        DocumentRoutes.register(routes, node.documents());
        new AnalysisRoutes(names, indices, node.pools(), node.configFolder()).register(routes);
        SearchRoutes search = new SearchRoutes(searches);
        MultiSearchRoutes multiSearch = new MultiSearchRoutes(searches);
        search.register(routes);
        multiSearch.register(routes);
        new SearchTemplateRoutes(node.scripts(), search, multiSearch).register(routes);
        new ScrollRoutes(searches.scrolls()).register(routes);
        new InspectionRoutes(searches).register(routes);
        new TermVectorRoutes(searches.termVectors()).register(routes);
        new SearchShardsRoutes(names, service, node.cluster().shardCalls()).register(routes);
        new SnapshotRoutes(names, node.snapshots()).register(routes);
        new ScriptRoutes(node.scripts(), names, indices, node.pools(), node.clock()).register(routes);
        new IngestRoutes(node.ingest()).register(routes);
        new TaskRoutes(node.tasks(), service).register(routes);
        JobRoutes.register(routes, node.jobs());
        new MigrationRoutes(node.migrations(), node.tasks()).register(routes);
        ConsoleRoutes.register(routes);
        Monitoring monitoring = node.monitoring();
        MonitoringRoutes.register(routes, service, clusterName, monitoring);
        new CatRoutes(routes, service, node.clock())
                .ofIndices(node.names(), searches, monitoring.indexStatistics())
                .ofShards(node.names(), monitoring.indexStatistics(), monitoring.origins())
                .ofNodes(monitoring.nodeStatistics(), monitoring.nodeInformation())
                .ofCluster(clusterName, node.tasks(), node.snapshots());
        return routes;
    }
}
