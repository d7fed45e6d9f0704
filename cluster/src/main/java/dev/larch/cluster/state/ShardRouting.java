package dev.larch.cluster.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where the copies of one shard are. Exactly one copy is the primary, and no two share a node.
 *
 * @param generation rises when the shard starts afresh from one copy (a forced primary), which voids all others
 * @param witness the node that votes and keeps only the log, so that an even number of copies has a majority
 * @param inSync the nodes, present or not, whose files belong to a copy that has started and was not replaced
 * @param group the consensus group that replicates the shard; null while it has a local log
 */
public record ShardRouting(
        int number,
        long primaryTerm,
        long generation,
        List<CopyRouting> copies,
        @Nullable String witness,
        Set<String> inSync,
        RecoverySource source,
        @Nullable ShardGroup group) {
    public ShardRouting {
        copies = List.copyOf(copies);
        inSync = Collections.unmodifiableSortedSet(new TreeSet<>(inSync));
    }

    /** A shard that has only its unassigned primary. Placement adds the replicas. */
    public static ShardRouting create(int number, RecoverySource source, Unassigned why) {
        return new ShardRouting(number, 1, 0, List.of(CopyRouting.unassigned(true, why)), null, Set.of(), source, null);
    }

    public CopyRouting primary() {
        for (CopyRouting copy : copies) {
            if (copy.primary()) {
                return copy;
            }
        }
        throw new IllegalStateException("shard " + number + " has no primary");
    }

    public @Nullable CopyRouting copyOn(String nodeId) {
        for (CopyRouting copy : copies) {
            if (copy.isOn(nodeId)) {
                return copy;
            }
        }
        return null;
    }

    public @Nullable CopyRouting copy(String allocationId) {
        return copies.stream()
                .filter(copy -> copy.isAssigned() && copy.allocationId().equals(allocationId))
                .findFirst()
                .orElse(null);
    }

    public List<CopyRouting> activeCopies() {
        return copies.stream().filter(CopyRouting::isActive).toList();
    }

    /** The copies as users count them, the primary first: a move counts once, as its source. */
    public List<CopyRouting> listedCopies() {
        return copies.stream()
                .filter(copy -> !copy.isRelocationTarget())
                .sorted(Comparator.comparing(copy -> !copy.primary()))
                .toList();
    }

    /** The nodes of which a majority must hold a write before it is acknowledged. */
    public Set<String> voters() {
        return group == null ? inSync : group.voters();
    }

    /** Whether enough of the voters are among the given nodes. A shard without a group needs no votes. */
    public boolean hasMajority(Set<String> presentNodes) {
        Set<String> voters = voters();
        return group == null
                || 2 * voters.stream().filter(presentNodes::contains).count() > voters.size();
    }

    public ShardRouting withCopies(List<CopyRouting> changed) {
        return new ShardRouting(number, primaryTerm, generation, changed, witness, inSync, source, group);
    }

    /** Replaces the first copy that equals the given one, or removes it if the replacement is null. */
    public ShardRouting replace(CopyRouting copy, @Nullable CopyRouting replacement) {
        List<CopyRouting> changed = new ArrayList<>(copies);
        int position = changed.indexOf(copy);
        if (replacement == null) {
            changed.remove(position);
        } else {
            changed.set(position, replacement);
        }
        return withCopies(changed);
    }

    public ShardRouting plus(CopyRouting copy) {
        return withCopies(Stream.concat(copies.stream(), Stream.of(copy)).toList());
    }

    public ShardRouting withWitness(@Nullable String nodeId) {
        return new ShardRouting(number, primaryTerm, generation, copies, nodeId, inSync, source, group);
    }

    public ShardRouting withInSync(Set<String> nodes) {
        return new ShardRouting(number, primaryTerm, generation, copies, witness, nodes, source, group);
    }

    public ShardRouting withSource(RecoverySource changed) {
        return new ShardRouting(number, primaryTerm, generation, copies, witness, inSync, changed, group);
    }

    public ShardRouting withGroup(@Nullable ShardGroup changed) {
        return new ShardRouting(number, primaryTerm, generation, copies, witness, inSync, source, changed);
    }

    /** The shard begun again from the source, with only an unassigned primary. Every earlier copy is void. */
    public ShardRouting startedAfresh(RecoverySource from, Unassigned why) {
        List<CopyRouting> primary = List.of(CopyRouting.unassigned(true, why));
        return new ShardRouting(number, primaryTerm + 1, generation + 1, primary, null, Set.of(), from, null);
    }

    public ShardRouting withPrimaryTerm(long term) {
        return new ShardRouting(number, term, generation, copies, witness, inSync, source, group);
    }
}
