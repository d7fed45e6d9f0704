package dev.larch.node.monitoring.diagnosis;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is wrong for one cause.
 *
 * @param explanation that of the first thing affected, as is the advice
 * @param fixes each once; none where no change of the cluster would help
 */
public record Problem(String cause, String explanation, String advice, List<Affected> affected, List<Fix> fixes) {
    /** What a problem is with. */
    public sealed interface Affected {}

    /** The cluster as a whole. */
    public record WholeCluster() implements Affected {}

    /** An index that has a block. */
    public record BlockedIndex(String index) implements Affected {}

    /** A shard that cannot serve requests. */
    public record UnavailableShard(String index, int shard, String explanation) implements Affected {}

    /** A copy without a node; the details tell how it lost its last one. */
    public record UnassignedCopy(
            String index,
            int shard,
            boolean primary,
            @Nullable String details) implements Affected {}
}
