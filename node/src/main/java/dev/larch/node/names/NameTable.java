package dev.larch.node.names;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Every name of one cluster state, and what it stands for. It checks no rights. Thread-safe. */
public final class NameTable {
    private final Map<String, IndexMetadata> indices;
    private volatile @Nullable Map<String, Named.Alias> aliases;

    /** Costs nothing until a name is asked for that is not an index's. */
    public NameTable(ClusterState state) {
        indices = state.indices();
    }

    @SuppressWarnings("ReferenceEquality")
    boolean describes(ClusterState state) {
        return indices == state.indices();
    }

    /** Null if the name is free. */
    public @Nullable Named find(String name) {
        IndexMetadata index = indices.get(name);
        return index == null ? aliases().get(name) : new Named.Index(index);
    }

    /** The indices in order of name, and then the aliases. */
    List<Named> matching(Predicate<String> wanted) {
        List<Named> found = new ArrayList<>();
        for (IndexMetadata index : indices.values()) {
            if (wanted.test(index.name())) {
                found.add(new Named.Index(index));
            }
        }
        for (Named.Alias alias : aliases().values()) {
            if (wanted.test(alias.name())) {
                found.add(alias);
            }
        }
        return found;
    }

    /** Refuses a name for a new index that is malformed or taken. */
    public void checkFreeForIndex(String name) {
        IndexNames.checkIndex(name);
        switch (find(name)) {
            case null -> {}
            case Named.Alias _ -> throw IndexNames.invalidIndex(name, "already exists as alias");
            case Named.Index(IndexMetadata existing) ->
                throw ErrorCode.RESOURCE_ALREADY_EXISTS
                        .error("index [" + name + "/" + existing.uuid() + "] already exists")
                        .withIndex(name, existing.uuid());
        }
    }

    /** Refuses a state in which one of these aliases shares its name with something else, or contradicts itself. */
    public void checkAliases(Collection<String> names) {
        for (String name : names) {
            Named.Alias alias = aliases().get(name);
            if (alias != null) {
                checkAloneWithItsName(alias);
                checkConsistent(alias);
            }
        }
    }

    private void checkAloneWithItsName(Named.Alias alias) {
        switch (find(alias.name())) {
            case null -> throw new IllegalStateException("alias [" + alias.name() + "] is not in its own table");
            case Named.Alias _ -> {}
            case Named.Index(IndexMetadata namesake) ->
                throw IndexNames.invalidAlias(alias.name(), "an index exists with the same name as the alias")
                        .withIndex(alias.name(), namesake.uuid());
        }
    }

    private static void checkConsistent(Named.Alias alias) {
        List<String> written = indicesWhere(alias, AliasMetadata::isWriteIndex);
        if (written.size() > 1) {
            throw conflict(
                    "alias [" + alias.name() + "] has more than one write index [" + String.join(",", written) + "]");
        }
        List<String> hidden = indicesWhere(alias, AliasMetadata::isHidden);
        if (!hidden.isEmpty() && hidden.size() < alias.indices().size()) {
            throw conflict("alias [" + alias.name() + "] has is_hidden set to true on indices " + hidden
                    + " but does not have is_hidden set to true on indices "
                    + indicesWhere(alias, options -> !options.isHidden())
                    + "; alias must have the same is_hidden setting on all indices");
        }
    }

    private static LarchException conflict(String reason) {
        return ErrorCode.ILLEGAL_STATE.error(reason).withStatus(400);
    }

    private static List<String> indicesWhere(Named.Alias alias, Predicate<AliasMetadata> condition) {
        return alias.indices().stream()
                .filter(index -> condition.test(alias.optionsOn(index)))
                .map(IndexMetadata::name)
                .toList();
    }

    private Map<String, Named.Alias> aliases() {
        Map<String, Named.Alias> known = aliases;
        if (known == null) {
            known = gatherAliases();
            aliases = known;
        }
        return known;
    }

    private Map<String, Named.Alias> gatherAliases() {
        Map<String, List<IndexMetadata>> indicesByAlias = new TreeMap<>();
        for (IndexMetadata index : indices.values()) {
            for (String alias : index.aliases().keySet()) {
                indicesByAlias.computeIfAbsent(alias, _ -> new ArrayList<>()).add(index);
            }
        }
        Map<String, Named.Alias> gathered = new TreeMap<>();
        indicesByAlias.forEach((name, members) -> gathered.put(name, new Named.Alias(name, members)));
        return gathered;
    }
}
