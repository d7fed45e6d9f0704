package dev.larch.cluster.replication;

import dev.larch.cluster.group.Voters;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Which nodes should vote in a shard's group, with which priority. It is a pure function of the routing. */
final class VoterPlan {
    private VoterPlan() {}

    /** The nodes that have a copy, the witness, and the voters whose copy may yet come back. */
    static Map<String, Integer> wanted(ShardRouting routing, Set<String> voters, Set<String> present) {
        Map<String, Integer> wanted = new TreeMap<>();
        if (routing.witness() != null) {
            wanted.put(routing.witness(), Voters.WITNESS);
        }
        for (CopyRouting copy : routing.copies()) {
            Unassigned why = copy.unassigned();
            String last = why == null ? null : why.lastNode();
            if (copy.isAssigned()) {
                wanted.put(copy.assignedNode(), Voters.WITH_DATA);
            } else if (why != null
                    && last != null
                    && voters.contains(last)
                    && routing.inSync().contains(last)
                    && (why.delayed() || present.contains(last))) {
                wanted.putIfAbsent(last, Voters.WITH_DATA);
            }
        }
        return wanted;
    }

    /**
     * The next step from the current voters towards the wanted ones. It keeps the leader, never leaves two voters where
     * there were more unless the third is drained, and is never a set whose majority is away.
     *
     * @param available the wanted nodes that are voters, or ready to be
     * @param drained the nodes that stay only until a successor is ready
     */
    static Map<String, Integer> next(
            Map<String, Integer> current,
            Map<String, Integer> wanted,
            Set<String> available,
            Set<String> present,
            Set<String> drained,
            String leader) {
        assert current.containsKey(leader) : "the leader is no voter";
        Map<String, Integer> next = new TreeMap<>(wanted);
        next.keySet().retainAll(available);
        next.putIfAbsent(leader, Voters.WITNESS);
        if (next.size() == 2) {
            current.keySet().stream()
                    .filter(voter -> !next.containsKey(voter) && (wanted.size() > 2 || !drained.contains(voter)))
                    .max(Comparator.comparing(present::contains))
                    .ifPresent(spare -> next.put(spare, Voters.WITNESS));
        }
        return 2 * next.keySet().stream().filter(present::contains).count() > next.size() ? next : current;
    }
}
