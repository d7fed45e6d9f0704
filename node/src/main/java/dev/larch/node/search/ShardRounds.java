package dev.larch.node.search;

import dev.larch.cluster.call.Call;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.search.SearchTargets.Target;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Makes the rounds of calls of one search, in each of which its shards are called side by side. */
final class ShardRounds {
    private final FanOut fanOut;
    private final Copies copies;
    private final int atOnce;
    private final int ahead;

    /** The way to the copies of shards. */
    interface Copies {
        <R> ShardOutcome<R> ask(ShardId shard, Call<R> call);
    }

    /** A shard that is slow to answer holds the others up only once a whole batch of results waits for it. */
    ShardRounds(FanOut fanOut, Copies copies, int atOnce, int batchSize) {
        this.fanOut = fanOut;
        this.copies = copies;
        this.atOnce = atOnce;
        this.ahead = Math.max(atOnce, batchSize);
    }

    /** The taker gets the outcomes one at a time in the order of the targets, whichever shard answers first. */
    <R> void askEach(List<Target> targets, Function<Target, Call<R>> call, Consumer<ShardOutcome<R>> taker) {
        fanOut.forEach(targets, atOnce, ahead, target -> copies.ask(target.shard(), call.apply(target)), taker);
    }
}
