package dev.larch.node.monitoring.origins;

import dev.larch.cluster.shards.CopyRecovery;
import dev.larch.cluster.shards.CopyRecovery.RecoveredFile;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * How one copy was or is being filled.
 *
 * @param peer the node that it comes from, if it comes from one
 * @param tookMillis so far, if it is not done
 */
public record Recovery(CopyRecovery copy, @Nullable End peer, End target, long tookMillis) {
    /** A node at one end of a recovery. Only its id is known once it has left the cluster. */
    public record End(String nodeId, @Nullable ClusterNode node) {}

    /** Files or bytes: all of them, those that were here already, and those of the others that have arrived. */
    public record Progress(long total, long reused, long recovered) {
        public long needed() {
            return total - reused;
        }

        public double percent() {
            if (total == 0) {
                return 0;
            }
            return needed() == 0 ? 100 : 100.0 * (double) recovered / (double) needed();
        }
    }

    static Recovery of(ClusterState state, CopyRecovery copy, String nodeId, long nowMillis) {
        String peerId = copy.sourceNodeId();
        long end = copy.stage() == CopyRecovery.Stage.DONE ? copy.stopMillis() : nowMillis;
        return new Recovery(
                copy,
                peerId == null ? null : new End(peerId, state.nodes().get(peerId)),
                new End(nodeId, state.nodes().get(nodeId)),
                Math.max(0, end - copy.startMillis()));
    }

    public String index() {
        return copy.shard().indexName();
    }

    public boolean isDone() {
        return copy.stage() == CopyRecovery.Stage.DONE;
    }

    /** The log entries to replay, which are known only at the end; minus one before. */
    public long totalOperations() {
        return isDone() ? copy.operations() : -1;
    }

    /** Minus one until it is done. */
    public double operationsPercent() {
        return isDone() ? 100 : -1;
    }

    public Progress files() {
        return progress(_ -> 1, file -> file.recovered() >= file.length() ? 1 : 0);
    }

    public Progress bytes() {
        return progress(RecoveredFile::length, RecoveredFile::recovered);
    }

    private Progress progress(ToLongFunction<RecoveredFile> size, ToLongFunction<RecoveredFile> arrived) {
        List<RecoveredFile> files = copy.files();
        return new Progress(
                files.stream().mapToLong(size).sum(),
                files.stream().filter(RecoveredFile::reused).mapToLong(size).sum(),
                files.stream().filter(file -> !file.reused()).mapToLong(arrived).sum());
    }
}
