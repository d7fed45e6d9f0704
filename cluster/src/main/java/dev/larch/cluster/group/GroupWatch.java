package dev.larch.cluster.group;

import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.FollowerProgress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@link GroupFigures} of this node when they are asked for. Any thread may use it. */
final class GroupWatch {
    private static final String STATE_FOLDER = "state";

    private final Map<String, Watched> open = new HashMap<>();
    private long masterElectionsOfClosed;
    private long shardElectionsOfClosed;

    private record Watched(GroupMember member, boolean ofClusterState) {
        long elections() {
            return member.group().leadersSeen();
        }
    }

    synchronized void opened(Path home, GroupMember member) {
        closed(member.identity().id());
        open.put(member.identity().id(), new Watched(member, home.endsWith(STATE_FOLDER)));
    }

    synchronized void closed(String group) {
        Watched watched = open.remove(group);
        if (watched != null && watched.ofClusterState()) {
            masterElectionsOfClosed += watched.elections();
        } else if (watched != null) {
            shardElectionsOfClosed += watched.elections();
        }
    }

    GroupFigures read() {
        List<Watched> watched;
        long masterElections;
        long shardElections;
        synchronized (this) {
            watched = List.copyOf(open.values());
            masterElections = masterElectionsOfClosed + elections(true);
            shardElections = shardElectionsOfClosed + elections(false);
        }
        List<GroupFigures.Member> members = watched.stream()
                .filter(each -> each.member().isRunning())
                .map(GroupWatch::describe)
                .toList();
        return new GroupFigures(masterElections, shardElections, members);
    }

    private long elections(boolean ofClusterState) {
        return open.values().stream()
                .filter(watched -> watched.ofClusterState() == ofClusterState)
                .mapToLong(Watched::elections)
                .sum();
    }

    private static GroupFigures.Member describe(Watched watched) {
        String id = watched.member().identity().id();
        ConsensusGroup group = watched.member().group();
        long unapplied = Math.max(0, group.committedIndex() - group.appliedIndex());
        if (group.isLeader()) {
            return new GroupFigures.Member(id, GroupFigures.Role.LEADER, unapplied, followers(group));
        }
        GroupFigures.Role role = group.leaderId() == null ? GroupFigures.Role.LEADERLESS : GroupFigures.Role.FOLLOWER;
        return new GroupFigures.Member(id, role, unapplied, List.of());
    }

    private static List<GroupFigures.Follower> followers(ConsensusGroup leader) {
        // Until a follower has answered this leader, only what it had committed before is known.
        Map<String, Long> committed = leader.committedByMember();
        long last = leader.last().index();
        List<GroupFigures.Follower> followers = new ArrayList<>();
        for (String voter : leader.configuration().all()) {
            FollowerProgress follower = leader.follower(voter);
            if (follower != null) {
                long confirmed =
                        Math.max(follower.syncedIndex(), committed.getOrDefault(voter, ConsensusGroup.NO_INDEX));
                followers.add(new GroupFigures.Follower(voter, Math.max(0, last - confirmed), follower.silentMillis()));
            }
        }
        return followers;
    }
}
