package dev.larch.node.indices;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.LocalShards;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.unit.Durations;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.IndexTarget;
import dev.larch.node.names.NameTable;
import dev.larch.node.names.Names;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.templates.TemplateMatching;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Creates indices, on request or for a write, extends their mappings, and waits for their shards. */
public final class Indices {

    static final Setting<Boolean> CLOSE_ENABLED =
            Setting.bool("cluster.indices.close.enable", true).dynamic().describe("Whether indices may be closed.");

    public static final List<Setting<?>> SETTINGS = Stream.concat(
                    Stream.<Setting<?>>of(
                            AutoCreation.SETTING,
                            Names.DESTRUCTIVE_REQUIRES_NAME,
                            CLOSE_ENABLED,
                            IndexCreation.MAX_SHARDS_PER_NODE),
                    Block.settingsOf(Block.OF_CLUSTER).stream())
            .toList();

    private final ClusterService service;
    private final Names names;
    private final LocalShards localShards;
    private final IndexCreation creation;
    private final Path configFolder;
    private final RandomGenerator random;
    private final MappingChanges mappings;

    public Indices(
            ClusterService service,
            Names names,
            LocalShards localShards,
            IndexCreation creation,
            Path configFolder,
            RandomGenerator random) {
        this.service = service;
        this.names = names;
        this.localShards = localShards;
        this.creation = creation;
        this.configFolder = configFolder;
        this.random = random;
        service.register(CreateIndex.class, this::applyCreate);
        service.register(AutoCreateIndex.class, this::applyAutoCreate);
        this.mappings = new MappingChanges(service, names, this::pendingSchemaOf);
    }

    public IndexCreation creation() {
        return creation;
    }

    public IndexSchema schemaOf(IndexMetadata index) {
        return localShards.schema(index);
    }

    /** For use within a change: the definition may never be committed, so its schema must not reach the shards. */
    public IndexSchema pendingSchemaOf(IndexMetadata index) {
        IndexMetadata applied = service.state().index(index.name(), index.uuid());
        if (applied == null) {
            return IndexSchema.of(index.name(), index.uuid(), index.settings(), index.mappings(), configFolder);
        }
        IndexSchema schema = schemaOf(applied);
        return applied.equals(index) ? schema : schema.updated(index.settings(), index.mappings());
    }

    /** The index to write one document to. An index that this creates gets the defaults, and may not have started its shards yet. */
    public IndexTarget resolveForWrite(String name, boolean autoCreate, Settings defaults) {
        IndexTarget target = names.resolver(names.state(), IndexAccess.WRITE).target(name);
        if (target != null) {
            return target;
        }
        String resolved = names.resolveName(name);
        if (autoCreate) {
            AutoCreation.check(resolved, service.settings());
            ClusterState state = service.submit(
                    new AutoCreateIndex(prepare(name, resolved, IndexDefinition.EMPTY, defaults)),
                    ClusterService.DEFAULT_TIMEOUT);
            target = names.resolver(state, IndexAccess.WRITE).target(resolved);
        }
        if (target == null) {
            throw ClusterState.indexNotFound(resolved);
        }
        return target;
    }

    /** Checks all that a write to the name would, but creates nothing. Null if that write would create the index. */
    public @Nullable IndexMetadata checkWritable(String name) {
        ClusterState state = names.state();
        IndexTarget target = names.resolver(state, IndexAccess.WRITE).target(name);
        if (target != null) {
            return target.metadata();
        }
        AutoCreation.check(names.resolveName(name), service.settings());
        names.table(state).checkFreeForIndex(names.resolveName(name));
        return null;
    }

    /** The settings of the index that a write to this name would go to, even if that write would create it. */
    public Settings settingsForWrite(String name, Settings defaults) {
        IndexMetadata index = names.indexForWrite(name);
        if (index != null) {
            return index.settings();
        }
        IndexDefinition templated =
                TemplateMatching.apply(names.state(), names.resolveName(name), IndexDefinition.EMPTY);
        return defaults.updatedWith(templated.settings());
    }

    /** Checks the caller's rights for a new index, and warns of what is deprecated about it. */
    public NewIndex newIndex(String name, IndexDefinition definition, Settings defaults) {
        String resolved = names.resolveName(name);
        names.guard().require(resolved, IndexAccess.METADATA_WRITE);
        definition.aliases().keySet().forEach(alias -> names.guard().require(alias, IndexAccess.METADATA_WRITE));
        return prepare(name, resolved, definition, defaults);
    }

    private NewIndex prepare(String providedName, String name, IndexDefinition definition, Settings defaults) {
        CreationWarnings.warn(names.state(), name, definition);
        return new NewIndex(new IndexKey(name, RandomIds.next(random)), providedName, definition, defaults);
    }

    public Acknowledgement create(NewIndex index, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        return submitAndStart(new CreateIndex(index, activeShards), List.of(index.key()), activeShards, timeouts);
    }

    /** Submits a change, then waits for the shards of the indices to start. */
    public Acknowledgement submitAndStart(
            Record change, List<IndexKey> started, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        boolean acknowledged = service.change(change, timeouts);
        Predicate<ClusterState> ready = state -> started.stream()
                .allMatch(key -> !key.existsIn(state)
                        || state.routingOf(key.name()).shards().stream()
                                .allMatch(shard -> activeShards.isMetBy(key.in(state), shard)));
        return new Acknowledgement(acknowledged, acknowledged && service.await(ready, timeouts.acknowledge()) != null);
    }

    /** Waits until enough copies of the shard serve, and fails with a 503 after the timeout. */
    public void awaitActiveCopies(IndexMetadata index, int shard, ActiveShardCount count, Duration timeout) {
        Predicate<ClusterState> ready = state -> count.isMetBy(
                IndexKey.of(index).in(state), state.routingOf(index.name()).shard(shard));
        if (ready.test(names.state())
                || service.await(state -> !IndexKey.of(index).existsIn(state) || ready.test(state), timeout) != null) {
            return;
        }
        ShardRouting routing = names.state().routingOf(index.name()).shard(shard);
        String problem = routing.primary().isActive()
                ? "Not enough active copies to meet shard count of ["
                        + (count.equals(ActiveShardCount.ALL) ? "ALL" : count.required(index)) + "] (have "
                        + routing.activeCopies().size() + ", needed " + count.required(index) + ")."
                : "primary shard is not active";
        throw ErrorCode.UNAVAILABLE_SHARDS.error("[" + index.name() + "][" + shard + "] " + problem + " Timeout: ["
                + Durations.format(timeout) + "], request: [write to " + index.name() + "]");
    }

    /** Adds the fields that a document brought, and returns the index once this node's state has them. */
    public IndexMetadata putMapping(IndexMetadata index, String type, JsonObject update) {
        return mappings.addDynamic(index, type, update);
    }

    /** Merges the update into all the indices or, if it does not fit one of them, into none. */
    public boolean putMapping(
            IndexSelection selection, String type, JsonObject update, boolean writeIndexOnly, ChangeTimeouts timeouts) {
        return mappings.merge(selection, type, update, writeIndexOnly, timeouts);
    }

    private ClusterState applyCreate(CreateIndex change, ClusterState state) {
        ClusterState changed = creation.create(state, change.index());
        change.activeShards().checkReachable(change.index().key().in(changed));
        return changed;
    }

    private ClusterState applyAutoCreate(AutoCreateIndex change, ClusterState state) {
        String name = change.index().key().name();
        return new NameTable(state).find(name) == null ? creation.create(state, change.index()) : state;
    }

    private record CreateIndex(NewIndex index, ActiveShardCount activeShards) {}

    private record AutoCreateIndex(NewIndex index) {}
}
