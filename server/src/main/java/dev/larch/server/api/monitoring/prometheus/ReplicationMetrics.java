package dev.larch.server.api.monitoring.prometheus;

import dev.larch.cluster.group.GroupFigures;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.text.Scalars;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The metrics of one node's replicated logs: elections, roles, and how far behind the other voters are. */
record ReplicationMetrics(PrometheusText text, ClusterState state, String node) {
    private static final double MILLIS_PER_SECOND = 1000;

    void add(GroupFigures groups, boolean byIndex) {
        String elections = "Newly elected leaders that the node's members have learned of, the first of each too.";
        text.add("elections_total", elections, groups.masterElections(), "node", node, "group", "master");
        text.add("elections_total", elections, groups.shardElections(), "node", node, "group", "shard");
        for (GroupFigures.Role role : GroupFigures.Role.values()) {
            long count = groups.members().stream()
                    .filter(member -> member.role() == role)
                    .count();
            text.add(
                    "groups", "Replicated logs by the node's role.", count, "node", node, "role", Scalars.nameOf(role));
        }
        long unapplied = groups.members().stream()
                .mapToLong(GroupFigures.Member::unapplied)
                .max()
                .orElse(0);
        text.add(
                "apply_lag_entries",
                "The most committed entries that a log has yet to apply.",
                unapplied,
                "node",
                node);
        addFollowers(groups.members());
        if (byIndex) {
            addShards(groups.members());
        }
    }

    private void addFollowers(List<GroupFigures.Member> members) {
        Map<String, Long> behind = new TreeMap<>();
        Map<String, Long> silent = new TreeMap<>();
        for (GroupFigures.Member member : members) {
            for (GroupFigures.Follower follower : member.followers()) {
                behind.merge(nameOf(follower), follower.entriesBehind(), Math::max);
                silent.merge(nameOf(follower), follower.silentMillis(), Math::max);
            }
        }
        String lag = "The most entries that a replica lacks of any log that the node leads.";
        behind.forEach(
                (replica, entries) -> text.add("replica_lag_entries", lag, entries, "node", node, "replica", replica));
        String silence = "The longest that a replica has not answered in any log that the node leads.";
        silent.forEach((replica, millis) -> text.add(
                "replica_silence_seconds", silence, millis / MILLIS_PER_SECOND, "node", node, "replica", replica));
    }

    private void addShards(List<GroupFigures.Member> members) {
        Map<String, List<GroupFigures.Follower>> byGroup = new HashMap<>();
        members.forEach(member -> byGroup.put(member.group(), member.followers()));
        state.routing().forEach((index, routing) -> {
            for (ShardRouting shard : routing.shards()) {
                ShardGroup group = shard.group();
                if (group != null) {
                    byGroup.getOrDefault(group.id(), List.of()).forEach(follower -> addShard(index, shard, follower));
                }
            }
        });
    }

    private void addShard(String index, ShardRouting shard, GroupFigures.Follower follower) {
        String[] labels = {
            "node", node, "index", index, "shard", String.valueOf(shard.number()), "replica", nameOf(follower)
        };
        text.add("shard_lag_entries", "Entries of a shard's log that a voter lacks.", follower.entriesBehind(), labels);
    }

    /** The state has only the id of a node that is away. */
    private String nameOf(GroupFigures.Follower follower) {
        ClusterNode known = state.nodes().get(follower.nodeId());
        return known == null ? follower.nodeId() : known.name();
    }
}
