package dev.larch.node.names;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a name stands for. All kinds share one space of names. Code that treats them differently switches over them
 * with no default, so that a new kind cannot be overlooked.
 */
public sealed interface Named {
    String name();

    /** The indices that a read reaches, in order of name. There is at least one. */
    List<IndexMetadata> indices();

    /** Whether wildcards pass over it unless they are asked not to. */
    boolean isHidden();

    /** The index that a write goes to, if there is one. */
    @Nullable
    IndexMetadata writeIndex();

    /** A concrete index. */
    record Index(IndexMetadata metadata) implements Named {
        @Override
        public String name() {
            return metadata.name();
        }

        @Override
        public List<IndexMetadata> indices() {
            return List.of(metadata);
        }

        @Override
        public boolean isHidden() {
            return metadata.isHidden();
        }

        @Override
        public IndexMetadata writeIndex() {
            return metadata;
        }
    }

    /** A second name for some indices. Each of them holds its own options for it. */
    record Alias(String name, List<IndexMetadata> indices) implements Named {
        public Alias {
            assert !indices.isEmpty() : "an alias exists only on an index";
            indices = List.copyOf(indices);
        }

        public AliasMetadata optionsOn(IndexMetadata index) {
            return Objects.requireNonNull(index.aliases().get(name));
        }

        @Override
        public boolean isHidden() {
            return indices.stream().anyMatch(index -> optionsOn(index).isHidden());
        }

        /** The index marked as the write index, or the only index unless it is marked as not that. */
        @Override
        public @Nullable IndexMetadata writeIndex() {
            if (indices.size() == 1 && optionsOn(indices.getFirst()).writeIndex() == null) {
                return indices.getFirst();
            }
            return indices.stream()
                    .filter(index -> optionsOn(index).isWriteIndex())
                    .findFirst()
                    .orElse(null);
        }

        IndexMetadata requireWriteIndex() {
            IndexMetadata index = writeIndex();
            if (index == null) {
                throw LarchException.illegalArgument(
                        "no write index is defined for alias [" + name
                                + "]. The write index may be explicitly disabled using"
                                + " is_write_index=false or the alias points to multiple indices without one being designated as a write index");
            }
            return index;
        }

        IndexMetadata requireOnlyIndex() {
            if (indices.size() > 1) {
                throw LarchException.illegalArgument("alias [" + name + "] has more than one index associated with it "
                        + indices.stream().map(IndexMetadata::name).toList() + ", can't execute a single index op");
            }
            return indices.getFirst();
        }
    }
}
