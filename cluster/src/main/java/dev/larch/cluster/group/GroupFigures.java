package dev.larch.cluster.group;

import java.util.List;

/**
 * How this node's members of replicated logs stand.
 *
 * @param masterElections how often the member of the cluster state's group has learned of a new leader
 * @param shardElections the same, summed over all members of shards' groups that this node has had
 */
public record GroupFigures(long masterElections, long shardElections, List<Member> members) {
    public static final GroupFigures NONE = new GroupFigures(0, 0, List.of());

    /** A member's part in its group. */
    public enum Role {
        LEADER,
        FOLLOWER,
        LEADERLESS
    }

    /**
     * A running member.
     *
     * @param unapplied the entries that it knows to be committed and has not yet passed on to its copy
     * @param followers empty unless it leads
     */
    public record Member(String group, Role role, long unapplied, List<Follower> followers) {}

    /** Another voter as its leader sees it: the entries that it has not confirmed, and the time since it answered. */
    public record Follower(String nodeId, long entriesBehind, long silentMillis) {}
}
