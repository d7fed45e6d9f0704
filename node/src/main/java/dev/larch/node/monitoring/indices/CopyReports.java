package dev.larch.node.monitoring.indices;

import dev.larch.cluster.shards.CopyAnswer;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.upkeep.ShardTally;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What the copies of some indices answered.
 *
 * @param copies those that answered; the tally has the others
 */
public record CopyReports<R>(List<IndexMetadata> indices, ShardTally tally, List<Report<R>> copies) {
    /** The answer of one copy, which was asked as the primary or as a replica. */
    public record Report<R>(ShardId shard, boolean primary, CopyPlace place, R value) {}

    static <R> CopyReports<R> of(ClusterState state, List<IndexMetadata> indices, List<CopyAnswer<R>> answers) {
        List<Report<R>> copies = new ArrayList<>();
        for (CopyAnswer<R> answer : answers) {
            R value = answer.value();
            if (value != null) {
                CopyPlace place = CopyPlace.of(state, answer.shard(), answer.nodeId());
                copies.add(new Report<>(answer.shard(), answer.primary(), place, value));
            }
        }
        return new CopyReports<>(indices, ShardTally.of(indices, answers), copies);
    }

    /** By index name, and in the order of their shards. */
    public Map<String, List<Report<R>>> byIndex() {
        return copies.stream()
                .sorted(Comparator.comparingInt(copy -> copy.shard().number()))
                .collect(Collectors.groupingBy(copy -> copy.shard().indexName(), TreeMap::new, Collectors.toList()));
    }
}
