package dev.larch.node.monitoring.indices;

import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.monitoring.figures.Breakdown;
import dev.larch.node.monitoring.figures.ShardFigures;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The statistics of the copies on one node.
 *
 * @param byIndex empty unless they are broken down by index
 * @param copies by index name and shard number; empty unless they are broken down by shard
 */
public record HeldCopies(ShardFigures total, Map<String, ShardFigures> byIndex, List<Copy> copies) {
    /** One copy. */
    public record Copy(ShardId shard, CopyPlace place, ShardFigures figures) {}

    /** Keeps no more than was asked for, since it may have to cross the network. */
    public static HeldCopies of(List<Copy> measured, Breakdown breakdown) {
        List<Copy> sorted = measured.stream()
                .sorted(Comparator.comparing((Copy copy) -> copy.shard.indexName())
                        .thenComparingInt(copy -> copy.shard.number()))
                .toList();
        Map<String, ShardFigures> byIndex = new TreeMap<>();
        if (breakdown == Breakdown.INDICES) {
            sorted.forEach(copy -> byIndex.merge(copy.shard.indexName(), copy.figures, ShardFigures::plus));
        }
        return new HeldCopies(
                ShardFigures.sum(sorted.stream().map(Copy::figures)),
                byIndex,
                breakdown == Breakdown.SHARDS ? sorted : List.of());
    }
}
