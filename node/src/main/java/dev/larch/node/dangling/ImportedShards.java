package dev.larch.node.dangling;

import dev.larch.cluster.salvage.FolderIndex;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;

/** Chooses the copy that each shard of an imported index goes on from. */
final class ImportedShards {
    private ImportedShards() {}

    private record Candidate(String nodeId, FolderIndex.Copy copy) {}

    /**
     * The shard starts afresh from the copy that goes furthest, as with a forced primary, which voids the others. A
     * shard of which no data node has files stays unassigned.
     */
    static ShardRouting routing(int number, Map<String, FolderIndex> folders, ClusterState state, long nowMillis) {
        List<Candidate> candidates = new ArrayList<>();
        folders.forEach((nodeId, folder) -> folder.copies().stream()
                .filter(copy -> copy.shard() == number)
                .forEach(copy -> candidates.add(new Candidate(nodeId, copy))));
        long generation = highest(candidates, FolderIndex.Copy::generation) + 1;
        long term = highest(candidates, FolderIndex.Copy::term) + 1;
        String holder = candidates.stream()
                .filter(candidate ->
                        state.dataNodes().stream().anyMatch(node -> node.id().equals(candidate.nodeId())))
                .max(Comparator.comparing(
                                (Candidate candidate) -> candidate.copy().position() >= 0)
                        .thenComparingLong(candidate -> candidate.copy().generation())
                        .thenComparingLong(candidate -> candidate.copy().position()))
                .map(Candidate::nodeId)
                .orElse(null);
        String details = holder == null ? "no data node had files of this shard" : null;
        Unassigned why =
                new Unassigned(Unassigned.Reason.DANGLING_INDEX_IMPORTED, nowMillis, details, 0, holder, false);
        return new ShardRouting(
                number,
                term,
                generation,
                List.of(CopyRouting.unassigned(true, why)),
                null,
                holder == null ? Set.of() : Set.of(holder),
                RecoverySource.EXISTING,
                null);
    }

    private static long highest(List<Candidate> candidates, ToLongFunction<FolderIndex.Copy> figure) {
        return candidates.stream().map(Candidate::copy).mapToLong(figure).max().orElse(0);
    }
}
