package dev.larch.cluster.raft;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.ratis.server.DivisionInfo;
import org.apache.ratis.server.leader.FollowerInfo;
import org.apache.ratis.server.leader.LogAppender;
import org.apache.ratis.server.raftlog.RaftLog;

/** Reads the {@link GroupFigures} of this node when they are asked for. Any thread may use it. */
final class GroupWatch {
    private static final String STATE_FOLDER = "state";

    private final Map<String, Watched> open = new HashMap<>();
    private long masterElectionsOfClosed;
    private long shardElectionsOfClosed;

    private record Watched(GroupMember member, GroupMember.Parts parts, boolean ofClusterState) {
        long elections() {
            return parts.machine().leadersSeen();
        }
    }

    synchronized void opened(Path home, GroupMember member, GroupMember.Parts parts) {
        closed(member.identity().id());
        open.put(member.identity().id(), new Watched(member, parts, home.endsWith(STATE_FOLDER)));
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
        String group = watched.member().identity().id();
        DivisionInfo info = watched.member().division().getInfo();
        RaftLog log = watched.member().division().getRaftLog();
        long committed = log.getLastCommittedIndex();
        long unapplied =
                Math.max(0, committed - watched.parts().machine().applied().getIndex());
        if (info.isLeader()) {
            return new GroupFigures.Member(group, GroupFigures.Role.LEADER, unapplied, followers(watched, log));
        }
        GroupFigures.Role role = info.getLeaderId() == null ? GroupFigures.Role.LEADERLESS : GroupFigures.Role.FOLLOWER;
        return new GroupFigures.Member(group, role, unapplied, List.of());
    }

    private static List<GroupFigures.Follower> followers(Watched leader, RaftLog log) {
        // Until a follower has answered this leader, only what it had committed before is known.
        Map<String, Long> committed = new HashMap<>();
        leader.member()
                .division()
                .getCommitInfos()
                .forEach(info -> committed.put(info.getServer().getId().toStringUtf8(), info.getCommitIndex()));
        long last = log.getNextIndex() - 1;
        List<GroupFigures.Follower> followers = new ArrayList<>();
        for (String voter : leader.member().voters().all()) {
            LogAppender appender = leader.parts().appenders().get(voter);
            if (appender != null) {
                FollowerInfo follower = appender.getFollower();
                long confirmed =
                        Math.max(follower.getMatchIndex(), committed.getOrDefault(voter, RaftLog.INVALID_LOG_INDEX));
                followers.add(new GroupFigures.Follower(
                        voter,
                        Math.max(0, last - confirmed),
                        follower.getLastRpcResponseTime().elapsedTimeMs()));
            }
        }
        return followers;
    }
}
