package dev.larch.search.shard;

import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Asks which shards can tell from their bounds alone that nothing matches, so that those are skipped. */
public record CanMatchQuestion() implements ShardQuestion<CanMatchQuestion.Matchless> {
    /** The shards that cannot match. */
    public record Matchless(Set<ShardId> shards) implements ShardQuestion.Answer {}

    @Override
    public Class<Matchless> answerType() {
        return Matchless.class;
    }

    @Override
    public String phaseName() {
        return "can_match";
    }

    @Override
    public Matchless answer(ShardSearch shard) throws IOException {
        return new Matchless(shard.canMatch() ? Set.of() : Set.of(shard.shardId()));
    }

    @Override
    public Matchless merge(List<Matchless> answers) {
        Set<ShardId> shards = new HashSet<>();
        answers.forEach(answer -> shards.addAll(answer.shards));
        return new Matchless(shards);
    }

    @Override
    public boolean goesWithQuery() {
        return false;
    }

    @Override
    public boolean rulesOut(ShardId shard, Matchless merged) {
        return merged.shards.contains(shard);
    }
}
