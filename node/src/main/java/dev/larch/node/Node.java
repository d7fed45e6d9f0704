package dev.larch.node;

import dev.larch.cluster.Cluster;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.shards.ShardCalls;
import dev.larch.common.concurrent.Closer;
import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.GeneratedIds;
import dev.larch.node.admin.ClusterAdmin;
import dev.larch.node.breakers.Breakers;
import dev.larch.node.core.ConnectionCounts;
import dev.larch.node.core.NodeCore;
import dev.larch.node.documents.Documents;
import dev.larch.node.documents.ExpirySweeper;
import dev.larch.node.documents.read.DocumentReader;
import dev.larch.node.documents.write.DocumentWriter;
import dev.larch.node.documents.write.PrimaryWrites;
import dev.larch.node.documents.write.WritePreparers;
import dev.larch.node.events.ClusterEvents;
import dev.larch.node.freeze.FrozenShards;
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
import dev.larch.node.lifecycle.IndexManagement;
import dev.larch.node.migration.MigrationCopies;
import dev.larch.node.migration.Migrations;
import dev.larch.node.monitoring.Monitoring;
import dev.larch.node.persistent.PersistentTasks;
import dev.larch.node.persistent.api.TaskResults;
import dev.larch.node.persistent.api.Tasks;
import dev.larch.node.scripts.Scripts;
import dev.larch.node.search.FanOut;
import dev.larch.node.search.QueryInspector;
import dev.larch.node.search.Scrolls;
import dev.larch.node.search.SearchCoordinator;
import dev.larch.node.search.Searches;
import dev.larch.node.search.TermVectorLookups;
import dev.larch.node.search.shards.HeldSearches;
import dev.larch.node.search.shards.SearchHandlers;
import dev.larch.node.search.shards.ShardSearches;
import dev.larch.node.snapshots.Snapshots;
import dev.larch.node.tasks.TaskCalls;
import dev.larch.node.tasks.TaskRegistry;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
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
    private final ThreadPools pools;
    private final Cluster cluster;
    private final Breakers breakers;
    private final ConnectionCounts httpConnections = new ConnectionCounts();
    private final NodeCore core;
    private final TaskRegistry taskRegistry;
    private final Scripts scripts;
    private final Indices indices;
    private final IndexManagement indexManagement;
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
            Closer closer) {
        this.closer = closer;
        Scheduler scheduler = surroundings.scheduler();
        Clock clock = surroundings.clock();
        RandomGenerator random = surroundings.random();
        pools = closer.add(new ThreadPools(settings, scheduler));
        cluster = closer.add(Cluster.open(settings, data, configFolder, pools, surroundings));
        ClusterService service = cluster.service();
        NodeCalls nodeCalls = cluster.nodeCalls();
        ShardCalls shardCalls = cluster.shardCalls();
        LocalShards localShards = cluster.localShards();
        breakers = Breakers.following(service::settings);
        core = new NodeCore(
                settings,
                catalog,
                configFolder,
                pools,
                cluster,
                breakers.request(),
                breakers.inFlight(),
                httpConnections,
                clock);
        ClusterEvents.follow(core);
        taskRegistry = new TaskRegistry(service.localNode().id(), clock, scheduler);
        scripts = closer.add(new Scripts(core));
        indices = closer.add(new Indices(core, scripts));
        indexManagement = closer.add(IndexManagement.of(core, indices));
        clusterAdmin = closer.add(new ClusterAdmin(core, indices));
        ingest = closer.add(new Ingest(core, scripts));
        FrozenShards frozen = new FrozenShards(service, pools);
        WritePreparers preparers = new WritePreparers(service, scripts, ingest, clock);
        new PrimaryWrites(service, shardCalls, pools, indices, frozen, preparers, breakers.parent()).serve();
        documents = new Documents(
                new DocumentReader(indices, shardCalls, pools, breakers.request(), clock),
                new DocumentWriter(indices, ingest, shardCalls, pools, clock, new GeneratedIds(random)),
                breakers.request());
        closer.add(new ExpirySweeper(service, localShards, pools, clock));
        searches = openSearches(scheduler, clock, random);
        snapshots = closer.add(new Snapshots(core, indices));
        TaskResults results = new TaskResults(service, clock, indices, documents);
        persistentTasks = new PersistentTasks(service, pools, clock, taskRegistry, results);
        tasks = new Tasks(service, new TaskCalls(service, nodeCalls, taskRegistry), persistentTasks, results);
        closer.add(new Walks(shardCalls, nodeCalls, localShards, searches.shards(), pools, clock));
        SourceQueries queries = new SourceQueries(service, indices, searches);
        JobOpening opening = new JobOpening(service, shardCalls, nodeCalls, queries, clock, scheduler, random);
        JobFeeds feeds = new JobFeeds(service, shardCalls, indices, searches, clock, scheduler);
        SliceReaders readers = new SliceReaders(feeds, indices, scripts, pools, clock);
        jobs = new Jobs(
                new JobChecks(service, shardCalls, indices, searches, scripts),
                new JobRunner(service, opening, readers, documents, indexManagement.upkeep(), taskRegistry, pools),
                persistentTasks);
        closer.add(new ResultRetention(service, pools, clock, taskRegistry, jobs));
        closer.add(new MigrationCopies(service, localShards, pools, shardCalls, frozen, clock));
        migrations = new Migrations(service, shardCalls, pools, indices, persistentTasks, random);
        monitoring = new Monitoring(
                core, indices, searches, scripts, ingest, clusterAdmin.outages(), persistentTasks.ledger());
        // Closed first: a running task would take the closing of what it works with for a failure of its own.
        closer.add(persistentTasks);
    }

    private Searches openSearches(Scheduler scheduler, Clock clock, RandomGenerator random) {
        ClusterService service = cluster.service();
        NodeCalls nodeCalls = cluster.nodeCalls();
        ShardCalls shardCalls = cluster.shardCalls();
        MemoryBreaker breaker = breakers.request();
        HeldSearches held = closer.add(new HeldSearches(service::settings, pools, clock, random));
        ShardSearches shards = new ShardSearches(service, cluster.localShards(), held, scripts, breaker, scheduler);
        new SearchHandlers(shards, held, service, breaker, clock).register(shardCalls, nodeCalls);
        FanOut fanOut = new FanOut(pools, cluster.isSingleNode());
        return new Searches(
                indices,
                documents,
                new SearchCoordinator(service, shardCalls, nodeCalls, fanOut, scripts, breaker, clock, scheduler),
                new Scrolls(service, nodeCalls, fanOut, scheduler),
                shards,
                new QueryInspector(indices, shards, shardCalls, clock),
                new TermVectorLookups(indices, shardCalls, clock));
    }

    /** Locks the data folder and builds the features. Nothing runs until {@link #start}. */
    public static Node open(
            Settings settings, SettingCatalog catalog, Path data, Path configFolder, Surroundings surroundings) {
        return Closer.build(closer -> new Node(settings, catalog, data, configFolder, surroundings, closer));
    }

    public void start() {
        cluster.start();
        persistentTasks.follow();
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

    public NodeCore core() {
        return core;
    }

    public TaskRegistry taskRegistry() {
        return taskRegistry;
    }

    public Scripts scripts() {
        return scripts;
    }

    public Indices indices() {
        return indices;
    }

    public IndexManagement indexManagement() {
        return indexManagement;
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
