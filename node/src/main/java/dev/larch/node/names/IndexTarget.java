package dev.larch.node.names;

import dev.larch.cluster.state.AliasMetadata;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import org.jspecify.annotations.Nullable;

/** The one index that an operation on a single document goes to, and the alias that led there, if any. */
public record IndexTarget(IndexMetadata metadata, @Nullable String alias) {
    /** The routing of a document: the alias's if it has one, which the request must not contradict. */
    public @Nullable String routing(@Nullable String requested) {
        AliasMetadata options = alias == null ? null : metadata.aliases().get(alias);
        String ofAlias = options == null ? null : options.indexRouting();
        if (ofAlias == null) {
            return requested;
        }
        if (requested != null && !requested.equals(ofAlias)) {
            throw LarchException.illegalArgument("Alias [" + alias + "] has index routing associated with it ["
                    + ofAlias + "], and was provided with routing value [" + requested + "], rejecting operation");
        }
        return ofAlias;
    }
}
