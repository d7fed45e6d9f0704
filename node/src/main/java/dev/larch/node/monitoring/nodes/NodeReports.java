package dev.larch.node.monitoring.nodes;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.error.LarchException;
import java.util.List;

/** What some nodes answered: a report from each that could be reached, and the failures of the others. */
public record NodeReports<R>(List<Report<R>> reports, List<LarchException> failures) {
    /** The answer of one node. */
    public record Report<R>(ClusterNode node, R value) {}

    public List<R> values() {
        return reports.stream().map(Report::value).toList();
    }
}
