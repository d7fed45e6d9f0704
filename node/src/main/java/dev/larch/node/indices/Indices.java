package dev.larch.node.indices;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Uuids;
import dev.larch.common.unit.Durations;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.node.core.NodeCore;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.templates.TemplateMatching;
import dev.larch.script.ScriptEngine;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What every feature needs of indices: finding them by name, creating them and extending their mappings. All names
 * pass through here, so this is where blocks and rights are checked.
 */
public final class Indices {
    public static final Setting<Boolean> DESTRUCTIVE_REQUIRES_NAME = Setting.bool(
                    "action.destructive_requires_name", false)
            .dynamic()
            .describe("Whether deleting, closing, opening and blocking indices refuses wildcards.");

    public static final Setting<Boolean> CLOSE_ENABLED =
            Setting.bool("cluster.indices.close.enable", true).dynamic().describe("Whether indices may be closed.");

    public static final List<Setting<?>> SETTINGS = Stream.concat(
                    Stream.<Setting<?>>of(
                            AutoCreation.SETTING,
                            DESTRUCTIVE_REQUIRES_NAME,
                            CLOSE_ENABLED,
                            IndexCreation.MAX_SHARDS_PER_NODE),
                    Block.settingsOf(Block.OF_CLUSTER).stream())
            .toList();

    private final NodeCore core;
    private final ClusterService service;
    private final AliasChecks aliasChecks;
    private final IndexCreation creation;
    private final MappingChanges mappings;
    private volatile AliasTable aliasTable = new AliasTable(ClusterState.EMPTY);
    private volatile IndexGuard guard = IndexGuard.OPEN;

    public Indices(NodeCore core, ScriptEngine scripts) {
        this.core = core;
        this.service = core.cluster().service();
        this.aliasChecks = new AliasChecks(scripts, core.clock());
        this.creation = new IndexCreation(core, aliasChecks);
        service.register(CreateIndex.class, this::applyCreate);
        service.register(AutoCreateIndex.class, this::applyAutoCreate);
        this.mappings = new MappingChanges(service, this);
    }

    /** Has every later use of an index checked against the rights. */
    public void setRights(IndexRights rights, Predicate<String> superusers) {
        guard = new IndexGuard(rights, superusers);
    }

    /** A node that has not joined its cluster yet waits, and then answers 503, as it cannot know which indices exist. */
    public ClusterState state() {
        ClusterState state = service.state();
        ClusterState known =
                state.version() > 0 ? state : service.await(next -> next.version() > 0, ClusterService.DEFAULT_TIMEOUT);
        if (known == null) {
            throw ErrorCode.CLUSTER_BLOCK
                    .error("blocked by: [SERVICE_UNAVAILABLE/1/state not recovered / initialized];")
                    .withStatus(503);
        }
        return known;
    }

    public IndexGuard guard() {
        return guard;
    }

    public AliasChecks aliasChecks() {
        return aliasChecks;
    }

    public IndexCreation creation() {
        return creation;
    }

    public IndexSchema schemaOf(IndexMetadata index) {
        return core.cluster().localShards().schema(index);
    }

    /** For use within a change: the definition may never be committed, so its schema must not reach the shards. */
    public IndexSchema pendingSchemaOf(IndexMetadata index) {
        IndexMetadata applied = service.state().index(index.name(), index.uuid());
        if (applied == null) {
            return IndexSchema.of(index.name(), index.uuid(), index.settings(), index.mappings(), core.configFolder());
        }
        IndexSchema schema = schemaOf(applied);
        return applied.equals(index) ? schema : schema.updated(index.settings(), index.mappings());
    }

    public IndexResolver resolver(ClusterState state, IndexAccess access) {
        AliasTable aliases = aliasTable;
        if (!aliases.describes(state)) {
            aliases = new AliasTable(state);
            aliasTable = aliases;
        }
        return new IndexResolver(state, aliases, guard, access, core.clock().millis());
    }

    public List<ResolvedIndex> resolve(IndexSelection selection, IndexAccess access) {
        ClusterState state = state();
        // Most requests name one open index.
        IndexMetadata only = selection.expressions().size() == 1
                ? state.index(selection.expressions().getFirst())
                : null;
        if (only != null && !only.closed() && guard.permits(only.name(), access)) {
            IndexResolver.admit(state, List.of(only), access);
            return List.of(ResolvedIndex.direct(only));
        }
        return resolver(state, access).resolve(selection);
    }

    /** The name with its date math resolved. */
    public String resolveName(String name) {
        return DateMathNames.resolve(name, core.clock().millis());
    }

    /** The index to read one document from. */
    public IndexTarget resolveForRead(String name) {
        IndexTarget target = resolver(state(), IndexAccess.READ).target(name);
        if (target == null) {
            throw ClusterState.indexNotFound(resolveName(name)).with("resource.type", "index_expression");
        }
        return target;
    }

    /** The index to write one document to. An index that this creates gets the defaults, and may not have started its shards yet. */
    public IndexTarget resolveForWrite(String name, boolean autoCreate, Settings defaults) {
        IndexTarget target = resolver(state(), IndexAccess.WRITE).target(name);
        if (target != null) {
            return target;
        }
        String resolved = resolveName(name);
        if (autoCreate) {
            AutoCreation.check(resolved, service.settings());
            ClusterState state = service.submit(
                    new AutoCreateIndex(prepare(name, resolved, IndexDefinition.EMPTY, defaults)),
                    ClusterService.DEFAULT_TIMEOUT);
            target = resolver(state, IndexAccess.WRITE).target(resolved);
        }
        if (target == null) {
            throw ClusterState.indexNotFound(resolved);
        }
        return target;
    }

    /** Checks all that a write to the name would, but creates nothing. Null if that write would create the index. */
    public @Nullable IndexMetadata checkWritable(String name) {
        ClusterState state = state();
        IndexTarget target = resolver(state, IndexAccess.WRITE).target(name);
        if (target != null) {
            return target.metadata();
        }
        AutoCreation.check(resolveName(name), service.settings());
        IndexNames.checkNew(resolveName(name), state);
        return null;
    }

    /** The index that a write to this name would go to, or null if there is none yet. No right is checked. */
    public @Nullable IndexMetadata indexForWrite(String name) {
        ClusterState state = state();
        String resolved = resolveName(name);
        IndexMetadata index = state.index(resolved);
        return index != null
                ? index
                : resolver(state, IndexAccess.WRITE).aliases().writeIndex(resolved);
    }

    /** The settings of the index that a write to this name would go to, even if that write would create it. */
    public Settings settingsForWrite(String name, Settings defaults) {
        IndexMetadata index = indexForWrite(name);
        if (index != null) {
            return index.settings();
        }
        IndexDefinition templated = TemplateMatching.apply(state(), resolveName(name), IndexDefinition.EMPTY);
        return defaults.updatedWith(templated.settings());
    }

    /** Checks the caller's rights for a new index, and warns of what is deprecated about it. */
    public NewIndex newIndex(String name, IndexDefinition definition, Settings defaults) {
        String resolved = resolveName(name);
        guard.require(resolved, IndexAccess.METADATA_WRITE);
        definition.aliases().keySet().forEach(alias -> guard.require(alias, IndexAccess.METADATA_WRITE));
        return prepare(name, resolved, definition, defaults);
    }

    private NewIndex prepare(String providedName, String name, IndexDefinition definition, Settings defaults) {
        CreationWarnings.warn(state(), name, definition);
        return new NewIndex(new IndexKey(name, Uuids.random()), providedName, definition, defaults);
    }

    public Acknowledgement create(NewIndex index, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        return submitAndStart(new CreateIndex(index, activeShards), List.of(index.key()), activeShards, timeouts);
    }

    /** Submits a change, and returns whether every node applied it in time. */
    public boolean submit(Record change, ChangeTimeouts timeouts) {
        return service.submitAcknowledged(change, timeouts.master(), timeouts.acknowledge())
                .acknowledged();
    }

    /** Submits a change, then waits for the shards of the indices to start. */
    public Acknowledgement submitAndStart(
            Record change, List<IndexKey> started, ActiveShardCount activeShards, ChangeTimeouts timeouts) {
        boolean acknowledged = submit(change, timeouts);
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
        if (ready.test(state())
                || service.await(state -> !IndexKey.of(index).existsIn(state) || ready.test(state), timeout) != null) {
            return;
        }
        ShardRouting routing = state().routingOf(index.name()).shard(shard);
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
        return state.index(name) != null || IndexNames.isAlias(name, state)
                ? state
                : creation.create(state, change.index());
    }

    private record CreateIndex(NewIndex index, ActiveShardCount activeShards) {}

    private record AutoCreateIndex(NewIndex index) {}
}
