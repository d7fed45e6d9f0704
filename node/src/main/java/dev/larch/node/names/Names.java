package dev.larch.node.names;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.access.IndexGuard;
import dev.larch.node.access.IndexRights;
import java.time.Clock;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the indices that a request names, in this node's latest state. All names pass through here, so this is where
 * blocks and rights are checked.
 */
public final class Names {
    public static final Setting<Boolean> DESTRUCTIVE_REQUIRES_NAME = Setting.bool(
                    "action.destructive_requires_name", false)
            .dynamic()
            .describe("Whether deleting, closing, opening and blocking indices refuses wildcards.");

    private final ClusterService service;
    private final Clock clock;
    private volatile NameTable lastTable = new NameTable(ClusterState.EMPTY);
    private volatile IndexGuard guard = IndexGuard.OPEN;

    public Names(ClusterService service, Clock clock) {
        this.service = service;
        this.clock = clock;
    }

    /** Has every later use of an index checked against the rights. */
    public void setRights(IndexRights rights, Predicate<String> superusers) {
        guard = new IndexGuard(rights, superusers);
    }

    public IndexGuard guard() {
        return guard;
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

    /** The same table is used for as long as no index changes. */
    public NameTable table(ClusterState state) {
        NameTable table = lastTable;
        if (!table.describes(state)) {
            table = new NameTable(state);
            lastTable = table;
        }
        return table;
    }

    public IndexResolver resolver(ClusterState state, IndexAccess access) {
        return new IndexResolver(state, table(state), guard, access, clock.millis());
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

    /** For deleting, closing, opening and blocking, where an operator may forbid wildcards. */
    public List<ResolvedIndex> resolveDestructive(IndexSelection selection, IndexAccess access) {
        if (selection.isBroad() && DESTRUCTIVE_REQUIRES_NAME.get(service.settings())) {
            throw LarchException.illegalArgument("Wildcard expressions or all indices are not allowed");
        }
        return resolve(selection, access);
    }

    /** The name with its date math resolved. */
    public String resolveName(String name) {
        return DateMathNames.resolve(name, clock.millis());
    }

    /** The index to read one document from. */
    public IndexTarget resolveForRead(String name) {
        IndexTarget target = resolver(state(), IndexAccess.READ).target(name);
        if (target == null) {
            throw ClusterState.indexNotFound(resolveName(name)).with("resource.type", "index_expression");
        }
        return target;
    }

    /** The index that a write to this name would go to, or null if there is none yet. No right is checked. */
    public @Nullable IndexMetadata indexForWrite(String name) {
        Named named = table(state()).find(resolveName(name));
        return named == null ? null : named.writeIndex();
    }
}
