package dev.larch.node.names;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.access.IndexGuard;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Turns index expressions into indices, for one cluster state, one caller and one kind of access. */
public final class IndexResolver {
    private final ClusterState state;
    private final NameTable table;
    private final IndexGuard guard;
    private final IndexAccess access;
    private final long nowMillis;

    IndexResolver(ClusterState state, NameTable table, IndexGuard guard, IndexAccess access, long nowMillis) {
        this.state = state;
        this.table = table;
        this.guard = guard;
        this.access = access;
        this.nowMillis = nowMillis;
    }

    /** The indices in the order in which they were first reached. It fails if a block forbids the access to one. */
    public List<ResolvedIndex> resolve(IndexSelection selection) {
        IndexOptions options = selection.options();
        List<ResolvedIndex> resolved = new ArrayList<>();
        for (Reach reach : reach(selection).values()) {
            IndexMetadata index = reach.index;
            if (!index.closed() || !options.forbidClosed()) {
                resolved.add(reach.toResolved());
            } else if (!options.ignoreUnavailable()) {
                throw closed(index);
            }
        }
        if (resolved.isEmpty() && !options.allowNoIndices()) {
            throw ClusterState.indexNotFound(selection.isAll() ? "_all" : String.join(",", selection.expressions()));
        }
        admit(state, resolved.stream().map(ResolvedIndex::metadata).toList(), access);
        return resolved;
    }

    /** Like {@link #resolve}, but an index that is reached through aliases alone must be the write index of one. */
    public List<ResolvedIndex> resolveWriteIndices(IndexSelection selection) {
        return resolve(selection).stream()
                .filter(index -> index.aliases().isEmpty()
                        || selection.expressions().contains(index.name())
                        || index.aliases().stream()
                                .map(alias -> writeTarget(Objects.requireNonNull(table.find(alias))))
                                .anyMatch(target -> target.metadata().name().equals(index.name())))
                .toList();
    }

    /**
     * The index that a name leads to, or null if the name is free. An alias leads to its only index for a read, and
     * otherwise to its write index.
     */
    public @Nullable IndexTarget target(String expression) {
        Named named = findPermitted(DateMathNames.resolve(expression, nowMillis));
        if (named == null) {
            return null;
        }
        IndexTarget target = access == IndexAccess.READ ? readTarget(named) : writeTarget(named);
        if (target.metadata().closed()) {
            throw closed(target.metadata());
        }
        admit(state, List.of(target.metadata()), access);
        return target;
    }

    private static IndexTarget readTarget(Named named) {
        return switch (named) {
            case Named.Index index -> new IndexTarget(index.metadata(), null);
            case Named.Alias alias -> new IndexTarget(alias.requireOnlyIndex(), alias.name());
        };
    }

    private static IndexTarget writeTarget(Named named) {
        return switch (named) {
            case Named.Index index -> new IndexTarget(index.metadata(), null);
            case Named.Alias alias -> new IndexTarget(alias.requireWriteIndex(), alias.name());
        };
    }

    /** Checks the blocks, and warns a client that reaches into the index of task results. */
    static void admit(ClusterState state, List<IndexMetadata> indices, IndexAccess access) {
        Block.check(state, indices, access);
        for (IndexMetadata index : indices) {
            if (index.name().equals(IndexNames.TASK_RESULTS)
                    && access != IndexAccess.MONITOR
                    && RequestScope.current().caller().taskId() != null) {
                RequestScope.warn(
                        "this request accesses system indices: [" + index.name()
                                + "], but in a future major version, direct access to system indices will be prevented by default");
            }
        }
    }

    static LarchException closed(IndexMetadata index) {
        return ErrorCode.INDEX_CLOSED.error("closed").withIndex(index.name(), index.uuid());
    }

    /** The indices and aliases that the selection names, in order of name, without following the aliases. */
    public List<Named> names(IndexSelection selection) {
        Map<String, Named> names = new TreeMap<>();
        for (String expression : selection.isAll() ? List.of("*") : selection.expressions()) {
            boolean excludes = expression.startsWith("-");
            String pattern = DateMathNames.resolve(excludes ? expression.substring(1) : expression, nowMillis);
            IndexOptions options = Wildcards.isPattern(pattern) ? selection.options() : IndexOptions.LENIENT_ALL;
            for (Named named : matching(pattern, options)) {
                boolean listed = switch (named) {
                    case Named.Index index -> options.expandsTo(index.metadata());
                    case Named.Alias _ -> true;
                };
                if (excludes) {
                    names.remove(named.name());
                } else if (listed) {
                    names.put(named.name(), named);
                }
            }
        }
        return List.copyOf(names.values());
    }

    /** What a pattern matches and the caller may use. */
    private List<Named> matching(String pattern, IndexOptions options) {
        return table.matching(name -> Wildcards.matches(pattern, name)).stream()
                .filter(named -> options.takes(named) && options.reaches(pattern, named.isHidden()))
                .filter(named -> named.indices().stream().anyMatch(index -> guard.permits(index.name(), access)))
                .toList();
    }

    private Map<String, Reach> reach(IndexSelection selection) {
        IndexOptions options = selection.options();
        Map<String, Reach> reached = new LinkedHashMap<>();
        if (selection.isAll() || selection.expressions().equals(List.of("*"))) {
            for (IndexMetadata index : state.indices().values()) {
                if (options.expandsTo(index)
                        && options.reaches("*", index.isHidden())
                        && guard.permits(index.name(), access)) {
                    add(reached, index, index.name());
                }
            }
            return reached;
        }
        boolean wildcardSeen = false;
        for (String written : selection.expressions()) {
            boolean excludes = wildcardSeen && written.startsWith("-");
            String expression = DateMathNames.resolve(excludes ? written.substring(1) : written, nowMillis);
            if (expression.startsWith("_")) {
                throw IndexNames.invalidIndex(expression, "must not start with '_'.");
            }
            boolean pattern = Wildcards.isPattern(expression);
            wildcardSeen |= pattern;
            if (excludes) {
                excluded(expression, options).forEach(named -> exclude(reached, named, pattern));
            } else if (pattern) {
                addMatches(reached, expression, options);
            } else {
                addNamed(reached, expression, options);
            }
        }
        return reached;
    }

    private void addMatches(Map<String, Reach> reached, String pattern, IndexOptions options) {
        boolean found = false;
        for (Named named : matching(pattern, options)) {
            for (IndexMetadata index : named.indices()) {
                if (options.expandsTo(index) && guard.permits(index.name(), access)) {
                    add(reached, index, named.name());
                    found = true;
                }
            }
        }
        if (!found && !options.allowNoIndices()) {
            throw ClusterState.indexNotFound(pattern);
        }
    }

    private void addNamed(Map<String, Reach> reached, String name, IndexOptions options) {
        Named named = findPermitted(name);
        if (named != null && options.takes(named)) {
            named.indices().forEach(index -> add(reached, index, name));
        } else if (!options.ignoreUnavailable()) {
            throw named == null
                    ? ClusterState.indexNotFound(name)
                    : LarchException.illegalArgument("The provided expression [" + name
                            + "] matches an alias, specify the corresponding concrete indices instead.");
        }
    }

    private List<Named> excluded(String expression, IndexOptions options) {
        if (Wildcards.isPattern(expression)) {
            return matching(expression, options.expanding(IndexOptions.Expand.values()));
        }
        Named named = table.find(expression);
        return named == null ? List.of() : List.of(named);
    }

    /** Excluding an alias by name only takes back that way to its indices; a pattern takes the indices themselves. */
    private static void exclude(Map<String, Reach> reached, Named named, boolean byPattern) {
        String name = named.name();
        for (IndexMetadata index : named.indices()) {
            Reach reach = reached.get(index.name());
            if (reach != null) {
                reach.names.remove(name);
                if (byPattern || name.equals(index.name()) || reach.names.isEmpty()) {
                    reached.remove(index.name());
                }
            }
        }
    }

    /** Refuses a name that the caller may not use, even a free one. An alias is judged by all the indices behind it. */
    private @Nullable Named findPermitted(String name) {
        Named named = table.find(name);
        boolean permitted = switch (named) {
            case null -> guard.permits(name, access);
            case Named.Index _ -> guard.permits(name, access);
            case Named.Alias alias -> alias.indices().stream().allMatch(index -> guard.permits(index.name(), access));
        };
        if (!permitted) {
            throw IndexGuard.refusal(name, access);
        }
        return named;
    }

    private static void add(Map<String, Reach> reached, IndexMetadata index, String name) {
        reached.computeIfAbsent(index.name(), _ -> new Reach(index)).names.add(name);
    }

    /** An index and the names through which it was reached. The widest of them decides what is seen of it. */
    private static final class Reach {
        private final IndexMetadata index;
        private final Set<String> names = new LinkedHashSet<>();

        Reach(IndexMetadata index) {
            this.index = index;
        }

        ResolvedIndex toResolved() {
            List<String> through =
                    names.stream().filter(name -> !name.equals(index.name())).toList();
            if (through.size() < names.size()) {
                return new ResolvedIndex(index, List.of(), Set.of(), through);
            }
            List<AliasMetadata> options = through.stream()
                    .map(alias -> Objects.requireNonNull(index.aliases().get(alias)))
                    .toList();
            List<JsonObject> filters = options.stream()
                    .map(AliasMetadata::filter)
                    .filter(Objects::nonNull)
                    .toList();
            List<String> routings = options.stream()
                    .map(AliasMetadata::searchRouting)
                    .filter(Objects::nonNull)
                    .toList();
            return new ResolvedIndex(
                    index,
                    filters.size() == options.size() ? filters : List.of(),
                    routings.size() == options.size()
                            ? Collections.unmodifiableSet(
                                    new TreeSet<>(Scalars.splitCommas(String.join(",", routings))))
                            : Set.of(),
                    through);
        }
    }
}
