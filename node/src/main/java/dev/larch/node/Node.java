package dev.larch.node;

import dev.larch.cluster.Cluster;
import dev.larch.cluster.Fabric;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.cluster.state.SectionCatalog;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.documents.GeneratedIds;
import dev.larch.index.shard.stats.WorkTotals;
import dev.larch.node.admin.Allocations;
import dev.larch.node.admin.ClusterAdmin;
import dev.larch.node.admin.ClusterSettingChanges;
import dev.larch.node.admin.DiskWatcher;
import dev.larch.node.admin.HealthChecks;
import dev.larch.node.admin.Outages;
import dev.larch.node.admin.VotingExclusions;
import dev.larch.node.aliases.AliasChanges;
import dev.larch.node.breakers.Breakers;
import dev.larch.node.dangling.DanglingIndices;
import dev.larch.node.documents.Documents;
import dev.larch.node.documents.ExpirySweeper;
import dev.larch.node.documents.read.DocumentReader;
import dev.larch.node.documents.write.DocumentWriter;
import dev.larch.node.documents.write.PrimaryWrites;
import dev.larch.node.documents.write.WritePreparers;
import dev.larch.node.events.ClusterEvents;
import dev.larch.node.freeze.FrozenShards;
import dev.larch.node.indices.AliasChecks;
import dev.larch.node.indices.IndexCreation;
import dev.larch.node.indices.IndexSettingChanges;
import dev.larch.node.indices.IndexStates;
import dev.larch.node.indices.Indices;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.jobs.JobChecks;
import dev.larch.node.jobs.Jobs;
import dev.larch.node.jobs.ResultRetention;
import dev.larch.node.jobs.run.JobFeeds;
import dev.larch.node.jobs.run.JobOpening;
import dev.larch.node.jobs.run.JobRunner;
import dev.larch.node.jobs.run.SliceReaders;
import dev.larch.node.jobs.run.SourceQueries;
import dev.larch.node.jobs.walk.Walks;
import dev.larch.node.migration.MigrationCopies;
import dev.larch.node.migration.Migrations;
import dev.larch.node.monitoring.Monitoring;
import dev.larch.node.monitoring.diagnosis.Diagnoses;
import dev.larch.node.monitoring.indices.IndexStatistics;
import dev.larch.node.monitoring.indices.ShardProbe;
import dev.larch.node.monitoring.nodes.NodeCounting;
import dev.larch.node.monitoring.nodes.NodeInformation;
import dev.larch.node.monitoring.nodes.NodePoll;
import dev.larch.node.monitoring.nodes.NodeProbe;
import dev.larch.node.monitoring.nodes.NodeStatistics;
import dev.larch.node.monitoring.nodes.Traffic;
import dev.larch.node.monitoring.origins.ShardOrigins;
import dev.larch.node.monitoring.requests.ConnectionCounts;
import dev.larch.node.monitoring.requests.RequestMeter;
import dev.larch.node.monitoring.summary.ClusterStatistics;
import dev.larch.node.names.Names;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.persistent.api.TaskResults;
import dev.larch.node.persistent.api.Tasks;
import dev.larch.node.resize.Resizes;
import dev.larch.node.rollover.Rollovers;
import dev.larch.node.scripts.Scripts;
import dev.larch.node.search.DocumentLookups;
import dev.larch.node.search.FanOut;
import dev.larch.node.search.QueryInspector;
import dev.larch.node.search.Scrolls;
import dev.larch.node.search.SearchCoordinator;
import dev.larch.node.search.Searches;
import dev.larch.node.search.TermVectorLookups;
import dev.larch.node.search.shards.HeldSearches;
import dev.larch.node.search.shards.SearchHandlers;
import dev.larch.node.search.shards.ShardSearches;
import dev.larch.node.snapshots.GlobalState;
import dev.larch.node.snapshots.Repositories;
import dev.larch.node.snapshots.Snapshots;
import dev.larch.node.tasks.TaskCalls;
import dev.larch.node.tasks.TaskRegistry;
import dev.larch.node.templates.TemplateChanges;
import dev.larch.node.upkeep.ShardUpkeep;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** One node: its features, built in dependency order and closed in reverse. */
public final class Node implements AutoCloseable {
    public static final List<Setting<?>> SETTINGS = Stream.of(
                    ThreadPools.SETTINGS,
                    Cluster.SETTINGS,
                    Breakers.SETTINGS,
                    Scripts.SETTINGS,
                    Indices.SETTINGS,
                    ClusterAdmin.SETTINGS,
                    ExpirySweeper.SETTINGS,
                    Searches.SETTINGS,
                    Snapshots.SETTINGS,
                    PersistentTasks.SETTINGS,
                    Jobs.SETTINGS,
                    ResultRetention.SETTINGS)
            .flatMap(List::stream)
            .toList();

    private final Closer closer;
    private final SettingCatalog catalog;
    private final Path configFolder;
    private final Clock clock;
    private final ThreadPools pools;
    private final Cluster cluster;
    private final Breakers breakers;
    private final ConnectionCounts httpConnections = new ConnectionCounts();
    private final SectionCatalog sections = new SectionCatalog(NodeSections::all);
    private final TaskRegistry taskRegistry;
    private final Scripts scripts;
    private final Names names;
    private final Indices indices;
    private final ShardUpkeep upkeep;
    private final IndexStates indexStates;
    private final IndexSettingChanges indexSettings;
    private final AliasChanges aliases;
    private final TemplateChanges templates;
    private final Rollovers rollovers;
    private final Resizes resizes;
    private final ClusterAdmin clusterAdmin;
    private final Ingest ingest;
    private final Documents documents;
    private final Searches searches;
    private final Snapshots snapshots;
    private final PersistentTasks persistentTasks;
    private final Tasks tasks;
    private final Jobs jobs;
    private final Monitoring monitoring;
    private final Migrations migrations;

    private Node(
            Settings settings,
            SettingCatalog catalog,
            Path data,
            Path configFolder,
            Surroundings surroundings,
            Fabric fabric,
            Closer closer) {
        this.closer = closer;
        this.catalog = catalog;
        this.configFolder = configFolder;
        Scheduler scheduler = surroundings.scheduler();
        clock = surroundings.clock();
        RandomGenerator random = surroundings.random();
        pools = closer.add(new ThreadPools(settings, scheduler));
        cluster = closer.add(Cluster.open(settings, data, configFolder, pools, surroundings, fabric));
        ClusterService service = cluster.service();
        NodeCalls nodeCalls = cluster.nodeCalls();
        ShardCalls shardCalls = cluster.shardCalls();
        LocalShards localShards = cluster.localShards();
        breakers = Breakers.following(service::settings);
        ClusterEvents.follow(service, cluster.name(), catalog, sections);
        taskRegistry = new TaskRegistry(service.localNode().id(), clock, scheduler);
        scripts = new Scripts(service, settings);
        names = new Names(service, clock);
        AliasChecks aliasChecks = new AliasChecks(scripts, clock);
        IndexCreation creation = new IndexCreation(settings, configFolder, clock, aliasChecks);
        indices = new Indices(service, names, localShards, creation, configFolder, random);
        upkeep = new ShardUpkeep(shardCalls, names);
        indexStates = new IndexStates(service, names, indices, upkeep);
        indexSettings = new IndexSettingChanges(service, names, indices);
        aliases = new AliasChanges(service, names, indices, aliasChecks);
        templates = new TemplateChanges(service, names, creation::tryOut, random);
        rollovers = new Rollovers(service, names, indices, upkeep, clock);
        resizes = new Resizes(service, names, indices, localShards);
        clusterAdmin = openAdministration(settings, scheduler);
        ingest = new Ingest(service, pools, clock, scripts);
        FrozenShards frozen = new FrozenShards(service, pools);
        documents = openDocuments(frozen, random);
        searches = openSearches(scheduler, random);
        snapshots = openSnapshots(settings, random);
        TaskResults results = new TaskResults(service, clock, indices, documents);
        persistentTasks = new PersistentTasks(service, pools, clock, taskRegistry, results);
        tasks = new Tasks(service, new TaskCalls(service, nodeCalls, taskRegistry), persistentTasks, results);
        jobs = openJobs(scheduler, random);
        closer.add(new ResultRetention(service, pools, clock, taskRegistry, jobs));
        closer.add(new MigrationCopies(service, localShards, pools, shardCalls, frozen, clock));
        migrations = new Migrations(service, shardCalls, pools, names, indices, persistentTasks, random);
        monitoring = openMonitoring(settings, scheduler);
        // Closed first: a running task would take the closing of what it works with for a failure of its own.
        closer.add(persistentTasks);
    }

    private ClusterAdmin openAdministration(Settings settings, Scheduler scheduler) {
        ClusterService service = cluster.service();
        NodeCalls nodeCalls = cluster.nodeCalls();
        DataFolder dataFolder = cluster.dataFolder();
        Outages outages = new Outages(service, nodeCalls, scheduler, cluster::groupFigures);
        closer.add(new DiskWatcher(service, pools, settings, dataFolder::diskUsage));
        return new ClusterAdmin(
                new HealthChecks(service, names),
                new ClusterSettingChanges(service, catalog, settings),
                outages,
                new Allocations(service, names, nodeCalls, outages, cluster.localShards(), dataFolder),
                new VotingExclusions(service, scheduler),
                new DanglingIndices(service, nodeCalls, dataFolder, names, indices, clock));
    }

    private Documents openDocuments(FrozenShards frozen, RandomGenerator random) {
        ClusterService service = cluster.service();
        ShardCalls shardCalls = cluster.shardCalls();
        WritePreparers preparers = new WritePreparers(service, scripts, ingest, clock);
        new PrimaryWrites(service, shardCalls, pools, names, indices, frozen, preparers, breakers.parent()).serve();
        closer.add(new ExpirySweeper(service, cluster.localShards(), pools, clock));
        return new Documents(
                new DocumentReader(names, indices, shardCalls, pools, breakers.request(), clock),
                new DocumentWriter(indices, ingest, shardCalls, pools, clock, new GeneratedIds(random)),
                breakers.request());
    }

    private Searches openSearches(Scheduler scheduler, RandomGenerator random) {
        ClusterService service = cluster.service();
        NodeCalls nodeCalls = cluster.nodeCalls();
        ShardCalls shardCalls = cluster.shardCalls();
        MemoryBreaker breaker = breakers.request();
        HeldSearches held = closer.add(new HeldSearches(service::settings, pools, clock, random));
        ShardSearches shards = new ShardSearches(service, cluster.localShards(), held, scripts, breaker, scheduler);
        new SearchHandlers(shards, held, service, breaker, clock).register(shardCalls, nodeCalls);
        FanOut fanOut = new FanOut(pools, cluster.isSingleNode());
        DocumentLookups lookups = new DocumentLookups(names, documents);
        return new Searches(
                names,
                lookups,
                new SearchCoordinator(service, shardCalls, nodeCalls, fanOut, scripts, breaker, clock, scheduler),
                new Scrolls(service, nodeCalls, fanOut, scheduler),
                shards,
                new QueryInspector(names, indices, lookups, shards, shardCalls, clock),
                new TermVectorLookups(names, indices, shardCalls, clock));
    }

    private Snapshots openSnapshots(Settings settings, RandomGenerator random) {
        ClusterService service = cluster.service();
        NodeCalls nodeCalls = cluster.nodeCalls();
        return closer.add(new Snapshots(
                service,
                nodeCalls,
                cluster.shardCalls(),
                cluster.localShards(),
                pools,
                names,
                indices,
                new Repositories(service, nodeCalls, settings, random),
                new GlobalState(catalog, sections),
                clock,
                random));
    }

    private Jobs openJobs(Scheduler scheduler, RandomGenerator random) {
        ClusterService service = cluster.service();
        NodeCalls nodeCalls = cluster.nodeCalls();
        ShardCalls shardCalls = cluster.shardCalls();
        closer.add(new Walks(shardCalls, nodeCalls, cluster.localShards(), searches.shards(), pools, clock));
        SourceQueries queries = new SourceQueries(service, names, indices, searches);
        JobOpening opening = new JobOpening(service, shardCalls, nodeCalls, queries, clock, scheduler, random);
        JobFeeds feeds = new JobFeeds(service, shardCalls, indices, searches, clock, scheduler);
        SliceReaders readers = new SliceReaders(feeds, names, indices, scripts, pools, clock);
        return new Jobs(
                new JobChecks(service, shardCalls, names, indices, searches, scripts),
                new JobRunner(names, opening, readers, documents, upkeep, taskRegistry, pools),
                persistentTasks);
    }

    private Monitoring openMonitoring(Settings settings, Scheduler scheduler) {
        ClusterService service = cluster.service();
        LocalShards localShards = cluster.localShards();
        NodePoll poll = new NodePoll(service, cluster.nodeCalls(), scheduler);
        ShardProbe shards = new ShardProbe(service, localShards, cluster.dataFolder(), searches.shards());
        Supplier<Traffic> traffic = () -> Traffic.read(
                pools,
                cluster.transportStats(),
                httpConnections,
                breakers,
                cluster.shardCalls().ranks());
        NodeStatistics statistics = new NodeStatistics(
                poll, new NodeProbe(service, cluster.dataFolder().root(), clock, shards, traffic, scripts, ingest));
        NodeInformation information = new NodeInformation(
                poll,
                settings,
                catalog,
                pools,
                cluster.name(),
                service.localNode().name(),
                cluster::httpAddress);
        RequestMeter requests = new RequestMeter();
        WorkTotals work = localShards.resources().totals();
        return new Monitoring(
                new IndexStatistics(service, cluster.shardCalls(), names, shards),
                new ShardOrigins(service, cluster.nodeCalls(), localShards, names, clock),
                statistics,
                information,
                new NodeCounting(poll, service, work, requests, persistentTasks.ledger(), cluster::groupFigures),
                new ClusterStatistics(service, indices, ingest, statistics, information, clock, cluster.isSingleNode()),
                new Diagnoses(service, clusterAdmin.outages(), names),
                requests);
    }

    /** Locks the data folder and builds the features. Nothing runs until {@link #start}. */
    public static Node open(
            Settings settings,
            SettingCatalog catalog,
            Path data,
            Path configFolder,
            Surroundings surroundings,
            Fabric fabric) {
        return Closer.build(closer -> new Node(settings, catalog, data, configFolder, surroundings, fabric, closer));
    }

    public void start() {
        cluster.start();
        persistentTasks.follow();
    }

    /** Every node and cluster setting that exists. */
    public SettingCatalog catalog() {
        return catalog;
    }

    public Path configFolder() {
        return configFolder;
    }

    public Clock clock() {
        return clock;
    }

    public ThreadPools pools() {
        return pools;
    }

    public Cluster cluster() {
        return cluster;
    }

    public Breakers breakers() {
        return breakers;
    }

    public ConnectionCounts httpConnections() {
        return httpConnections;
    }

    public TaskRegistry taskRegistry() {
        return taskRegistry;
    }

    public Scripts scripts() {
        return scripts;
    }

    public SectionCatalog sections() {
        return sections;
    }

    public Names names() {
        return names;
    }

    public Indices indices() {
        return indices;
    }

    public ShardUpkeep upkeep() {
        return upkeep;
    }

    public IndexStates indexStates() {
        return indexStates;
    }

    public IndexSettingChanges indexSettings() {
        return indexSettings;
    }

    public AliasChanges aliases() {
        return aliases;
    }

    public TemplateChanges templates() {
        return templates;
    }

    public Rollovers rollovers() {
        return rollovers;
    }

    public Resizes resizes() {
        return resizes;
    }

    public ClusterAdmin clusterAdmin() {
        return clusterAdmin;
    }

    public Ingest ingest() {
        return ingest;
    }

    public Searches searches() {
        return searches;
    }

    public Documents documents() {
        return documents;
    }

    public Snapshots snapshots() {
        return snapshots;
    }

    public PersistentTasks persistentTasks() {
        return persistentTasks;
    }

    public Tasks tasks() {
        return tasks;
    }

    public Jobs jobs() {
        return jobs;
    }

    public Migrations migrations() {
        return migrations;
    }

    public Monitoring monitoring() {
        return monitoring;
    }

    @Override
    public void close() {
        closer.close();
    }
}
