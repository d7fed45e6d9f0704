package dev.larch.node.monitoring.summary;

import dev.larch.node.monitoring.figures.DocumentFigures;
import dev.larch.node.monitoring.figures.ShardFigures;
import dev.larch.node.monitoring.indices.HeldCopies;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The shard copies that some nodes hold, summed up.
 *
 * @param copiesByIndex how the number of copies varies between indices, as the next two do for their figure
 * @param documents of the primaries alone, so that each counts once
 * @param figures of all copies
 */
public record ShardSummary(
        int indices,
        Copies copies,
        Spread copiesByIndex,
        Spread primariesByIndex,
        Spread replicationByIndex,
        DocumentFigures documents,
        ShardFigures figures) {
    /** A number of copies. */
    public record Copies(int total, int primaries) {
        static final Copies NONE = new Copies(0, 0);

        Copies plus(Copies other) {
            return new Copies(total + other.total, primaries + other.primaries);
        }

        /** The replicas for each primary. */
        public double replication() {
            return primaries == 0 ? 0 : (double) (total - primaries) / primaries;
        }
    }

    static ShardSummary of(List<HeldCopies.Copy> copies) {
        Map<String, Copies> byIndex = new TreeMap<>();
        for (HeldCopies.Copy copy : copies) {
            byIndex.merge(copy.shard().indexName(), new Copies(1, copy.place().primary() ? 1 : 0), Copies::plus);
        }
        Collection<Copies> counts = byIndex.values();
        return new ShardSummary(
                counts.size(),
                counts.stream().reduce(Copies.NONE, Copies::plus),
                Spread.of(counts.stream().mapToDouble(Copies::total)),
                Spread.of(counts.stream().mapToDouble(Copies::primaries)),
                Spread.of(counts.stream().mapToDouble(Copies::replication)),
                copies.stream()
                        .filter(copy -> copy.place().primary())
                        .map(copy -> copy.figures().documents())
                        .reduce(DocumentFigures.ZERO, DocumentFigures::plus),
                ShardFigures.sum(copies.stream().map(HeldCopies.Copy::figures)));
    }
}
