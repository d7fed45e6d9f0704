package dev.larch.node.indices;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Turns index expressions into indices, for one cluster state, one caller and one kind of access. */
public final class IndexResolver {
    private final ClusterState state;
    private final AliasTable aliases;
    private final IndexGuard guard;
    private final IndexAccess access;
    private final long nowMillis;

    public IndexResolver(ClusterState state, AliasTable aliases, IndexGuard guard, IndexAccess access, long nowMillis) {
        this.state = state;
        this.aliases = aliases;
        this.guard = guard;
        this.access = access;
        this.nowMillis = nowMillis;
    }

    public ClusterState state() {
        return state;
    }

    public AliasTable aliases() {
        return aliases;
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

    /** The index that a name leads to: an alias leads to its write index for a write, and otherwise to its only index. */
    @Nullable
    IndexTarget target(String expression) {
        String name = DateMathNames.resolve(expression, nowMillis);
        if (!permitted(name)) {
            throw IndexGuard.refusal(name, access);
        }
        IndexMetadata index = state.index(name);
        boolean isAlias = index == null;
        if (index == null) {
            List<IndexMetadata> indices = aliases.indices(name);
            if (indices.isEmpty()) {
                return null;
            }
            index = access == IndexAccess.READ ? only(name, indices) : aliases.requireWriteIndex(name);
        }
        if (index.closed()) {
            throw closed(index);
        }
        admit(state, List.of(index), access);
        return new IndexTarget(index, isAlias ? name : null);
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

    private static IndexMetadata only(String alias, List<IndexMetadata> indices) {
        if (indices.size() > 1) {
            throw LarchException.illegalArgument("alias [" + alias + "] has more than one index associated with it "
                    + indices.stream().map(IndexMetadata::name).toList() + ", can't execute a single index op");
        }
        return indices.getFirst();
    }

    static LarchException closed(IndexMetadata index) {
        return ErrorCode.INDEX_CLOSED.error("closed").withIndex(index.name(), index.uuid());
    }

    /** The indices and aliases that the selection names, without following the aliases. */
    public SortedSet<String> names(IndexSelection selection) {
        SortedSet<String> names = new TreeSet<>();
        for (String expression : selection.isAll() ? List.of("*") : selection.expressions()) {
            boolean excludes = expression.startsWith("-");
            String pattern = DateMathNames.resolve(excludes ? expression.substring(1) : expression, nowMillis);
            IndexOptions options = Wildcards.isPattern(pattern) ? selection.options() : IndexOptions.LENIENT_ALL;
            for (String name : matching(pattern, options)) {
                IndexMetadata index = state.index(name);
                if (excludes) {
                    names.remove(name);
                } else if (index == null || options.expandsTo(index)) {
                    names.add(name);
                }
            }
        }
        return names;
    }

    /** The names of indices and aliases that a pattern matches and the caller may use. */
    private List<String> matching(String pattern, IndexOptions options) {
        List<String> names = new ArrayList<>();
        for (IndexMetadata index : state.indices().values()) {
            if (Wildcards.matches(pattern, index.name()) && options.reaches(pattern, index.isHidden())) {
                names.add(index.name());
            }
        }
        for (String alias : options.ignoreAliases() ? Set.<String>of() : aliases.names()) {
            if (Wildcards.matches(pattern, alias) && options.reaches(pattern, aliases.isHidden(alias))) {
                names.add(alias);
            }
        }
        names.removeIf(name -> indicesOf(name).stream().noneMatch(index -> guard.permits(index.name(), access)));
        return names;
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
                List<String> names = pattern
                        ? matching(expression, options.expanding(IndexOptions.Expand.values()))
                        : List.of(expression);
                names.forEach(name -> exclude(reached, name, pattern));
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
        for (String name : matching(pattern, options)) {
            for (IndexMetadata index : indicesOf(name)) {
                if (options.expandsTo(index) && guard.permits(index.name(), access)) {
                    add(reached, index, name);
                    found = true;
                }
            }
        }
        if (!found && !options.allowNoIndices()) {
            throw ClusterState.indexNotFound(pattern);
        }
    }

    private void addNamed(Map<String, Reach> reached, String name, IndexOptions options) {
        if (!permitted(name)) {
            throw IndexGuard.refusal(name, access);
        }
        List<IndexMetadata> indices = indicesOf(name);
        boolean unwantedAlias = options.ignoreAliases() && !indices.isEmpty() && state.index(name) == null;
        if (!unwantedAlias && !indices.isEmpty()) {
            indices.forEach(index -> add(reached, index, name));
        } else if (!options.ignoreUnavailable()) {
            throw unwantedAlias
                    ? LarchException.illegalArgument("The provided expression [" + name
                            + "] matches an alias, specify the corresponding concrete indices instead.")
                    : ClusterState.indexNotFound(name);
        }
    }

    /** Excluding an alias by name only takes back that way to its indices; a pattern takes the indices themselves. */
    private void exclude(Map<String, Reach> reached, String name, boolean byPattern) {
        for (IndexMetadata index : indicesOf(name)) {
            Reach reach = reached.get(index.name());
            if (reach != null) {
                reach.names.remove(name);
                if (byPattern || name.equals(index.name()) || reach.names.isEmpty()) {
                    reached.remove(index.name());
                }
            }
        }
    }

    /** An alias is judged by all the indices behind it. */
    private boolean permitted(String name) {
        List<IndexMetadata> indices = indicesOf(name);
        return indices.isEmpty()
                ? guard.permits(name, access)
                : indices.stream().allMatch(index -> guard.permits(index.name(), access));
    }

    private List<IndexMetadata> indicesOf(String name) {
        IndexMetadata index = state.index(name);
        return index != null ? List.of(index) : aliases.indices(name);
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
                    .map(alias -> AliasTable.optionsOf(index, alias))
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
                            ? Set.copyOf(Scalars.splitCommas(String.join(",", routings)))
                            : Set.of(),
                    through);
        }
    }
}
