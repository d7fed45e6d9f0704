package dev.larch.search.shard;

import java.io.IOException;
import java.util.List;

/** Asks for the statistics of the terms that a search scores by, as {@code dfs_query_then_fetch} does. */
public record TermCensusQuestion() implements ShardQuestion<TermCensus> {
    @Override
    public Class<TermCensus> answerType() {
        return TermCensus.class;
    }

    @Override
    public String phaseName() {
        return "phase/dfs";
    }

    @Override
    public TermCensus answer(ShardSearch shard) throws IOException {
        return shard.census();
    }

    @Override
    public TermCensus merge(List<TermCensus> answers) {
        return TermCensus.sum(answers);
    }
}
