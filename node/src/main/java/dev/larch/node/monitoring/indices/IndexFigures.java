package dev.larch.node.monitoring.indices;

import dev.larch.node.monitoring.figures.ShardFigures;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sums over the primaries and over all copies of some shards. Each is null if no such copy answered. */
public record IndexFigures(
        @Nullable ShardFigures primaries, @Nullable ShardFigures total) {
    public static IndexFigures of(List<CopyReports.Report<CopyFigures>> copies) {
        return new IndexFigures(sum(copies.stream().filter(CopyReports.Report::primary)), sum(copies.stream()));
    }

    private static @Nullable ShardFigures sum(Stream<CopyReports.Report<CopyFigures>> copies) {
        return copies.map(copy -> copy.value().figures())
                .reduce(ShardFigures::plus)
                .orElse(null);
    }
}
