package dev.larch.node.indices;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The aliases of a cluster state by name, each with its indices in order of name. */
public final class AliasTable {
    private final Map<String, IndexMetadata> source;
    private final Map<String, List<IndexMetadata>> indicesByAlias = new TreeMap<>();

    public AliasTable(ClusterState state) {
        source = state.indices();
        for (IndexMetadata index : source.values()) {
            for (String alias : index.aliases().keySet()) {
                indicesByAlias.computeIfAbsent(alias, _ -> new ArrayList<>()).add(index);
            }
        }
    }

    boolean describes(ClusterState state) {
        return source == state.indices();
    }

    public Set<String> names() {
        return Collections.unmodifiableSet(indicesByAlias.keySet());
    }

    /** Empty if there is no such alias. */
    public List<IndexMetadata> indices(String alias) {
        return Collections.unmodifiableList(indicesByAlias.getOrDefault(alias, List.of()));
    }

    public boolean isHidden(String alias) {
        return indices(alias).stream().anyMatch(index -> optionsOf(index, alias).isHidden());
    }

    /** The index marked as the write index, or the only index unless it is marked as not that. */
    public @Nullable IndexMetadata writeIndex(String alias) {
        List<IndexMetadata> indices = indices(alias);
        if (indices.size() == 1 && optionsOf(indices.getFirst(), alias).writeIndex() == null) {
            return indices.getFirst();
        }
        return indices.stream()
                .filter(index -> optionsOf(index, alias).isWriteIndex())
                .findFirst()
                .orElse(null);
    }

    public IndexMetadata requireWriteIndex(String alias) {
        IndexMetadata index = writeIndex(alias);
        if (index == null) {
            throw LarchException.illegalArgument(
                    "no write index is defined for alias [" + alias
                            + "]. The write index may be explicitly disabled using"
                            + " is_write_index=false or the alias points to multiple indices without one being designated as a write index");
        }
        return index;
    }

    /** Refuses a state in which one of the aliases shares its name with an index or contradicts itself. */
    public void validate(Collection<String> aliases) {
        for (String alias : aliases) {
            List<IndexMetadata> indices = indices(alias);
            IndexMetadata namesake = source.get(alias);
            if (namesake != null && !indices.isEmpty()) {
                throw IndexNames.invalidAlias(alias, "an index exists with the same name as the alias")
                        .withIndex(alias, namesake.uuid());
            }
            List<String> written = namesWhere(alias, AliasMetadata::isWriteIndex);
            if (written.size() > 1) {
                throw conflict(
                        "alias [" + alias + "] has more than one write index [" + String.join(",", written) + "]");
            }
            List<String> hidden = namesWhere(alias, AliasMetadata::isHidden);
            if (!hidden.isEmpty() && hidden.size() < indices.size()) {
                throw conflict("alias [" + alias + "] has is_hidden set to true on indices " + hidden
                        + " but does not have is_hidden set to true on indices "
                        + namesWhere(alias, options -> !options.isHidden())
                        + "; alias must have the same is_hidden setting on all indices");
            }
        }
    }

    private static LarchException conflict(String reason) {
        return ErrorCode.ILLEGAL_STATE.error(reason).withStatus(400);
    }

    private List<String> namesWhere(String alias, Predicate<AliasMetadata> condition) {
        return indices(alias).stream()
                .filter(index -> condition.test(optionsOf(index, alias)))
                .map(IndexMetadata::name)
                .toList();
    }

    public static AliasMetadata optionsOf(IndexMetadata index, String alias) {
        return Objects.requireNonNull(index.aliases().get(alias));
    }
}
