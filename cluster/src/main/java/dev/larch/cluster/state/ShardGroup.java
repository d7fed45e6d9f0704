package dev.larch.cluster.state;

import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;

/** The consensus group of a replicated shard, with the nodes that vote in it. */
public record ShardGroup(String id, Set<String> voters) {
    public ShardGroup {
        voters = Collections.unmodifiableSortedSet(new TreeSet<>(voters));
    }
}
