package dev.larch.search.shard;

import dev.larch.index.shard.definition.ShardId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What one or more shards have answered to the {@link ShardQuestion questions} of a search. */
public record Findings(List<Finding<?>> all) {
    /** One question, and the answer to it. */
    public record Finding<A extends ShardQuestion.Answer>(ShardQuestion<A> question, A answer) {
        private static <A extends ShardQuestion.Answer> Finding<A> of(ShardQuestion<A> question, ShardSearch shard)
                throws IOException {
            return new Finding<>(question, question.answer(shard));
        }

        private Finding<A> mergedOver(List<Findings> parts) {
            List<A> answers = new ArrayList<>(parts.size());
            for (Findings part : parts) {
                answers.add(Objects.requireNonNull(part.answerTo(question), "every shard is asked the same"));
            }
            return new Finding<>(question, question.merge(answers));
        }

        private boolean rulesOut(ShardId shard) {
            return question.rulesOut(shard, answer);
        }
    }

    /** The answers of one shard. */
    public static Findings of(List<ShardQuestion<?>> questions, ShardSearch shard) throws IOException {
        List<Finding<?>> all = new ArrayList<>();
        for (ShardQuestion<?> question : questions) {
            all.add(Finding.of(question, shard));
        }
        return new Findings(all);
    }

    /** Merges one or more findings, given in the order of their shards. */
    public static Findings merge(List<Findings> parts) {
        List<Finding<?>> all = new ArrayList<>();
        for (Finding<?> finding : parts.getFirst().all) {
            all.add(finding.mergedOver(parts));
        }
        return new Findings(all);
    }

    /** Null if the search did not ask that. */
    public <A extends ShardQuestion.Answer> @Nullable A answerTo(ShardQuestion<A> question) {
        for (Finding<?> finding : all) {
            if (finding.question.equals(question)) {
                return question.answerType().cast(finding.answer);
            }
        }
        return null;
    }

    /** Whether a shard need not be searched. */
    public boolean rulesOut(ShardId shard) {
        return all.stream().anyMatch(finding -> finding.rulesOut(shard));
    }

    /** What the shards need for the query; null if nothing. */
    public @Nullable Findings forQuery() {
        List<Finding<?>> needed =
                all.stream().filter(finding -> finding.question.goesWithQuery()).toList();
        return needed.isEmpty() ? null : new Findings(needed);
    }
}
