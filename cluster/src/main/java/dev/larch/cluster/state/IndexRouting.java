package dev.larch.cluster.state;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The shards of one index, in order of number. */
public record IndexRouting(List<ShardRouting> shards) {
    public IndexRouting {
        shards = List.copyOf(shards);
    }

    public static IndexRouting create(int shards, RecoverySource source, Unassigned why) {
        return new IndexRouting(IntStream.range(0, shards)
                .mapToObj(number -> ShardRouting.create(number, source, why))
                .toList());
    }

    public ShardRouting shard(int number) {
        return shards.get(number);
    }

    public IndexRouting with(ShardRouting shard) {
        List<ShardRouting> changed = new ArrayList<>(shards);
        changed.set(shard.number(), shard);
        return new IndexRouting(changed);
    }
}
