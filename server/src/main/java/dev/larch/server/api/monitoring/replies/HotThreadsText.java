package dev.larch.server.api.monitoring.replies;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.text.Scalars;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.unit.Durations;
import dev.larch.node.monitoring.machine.HotThreads;
import dev.larch.node.monitoring.nodes.NodeReports;
import java.time.Duration;
import java.util.Locale;

/** The reply of {@code _nodes/hot_threads}. */
public final class HotThreadsText {
    private static final int INDENT = 3;

    private HotThreadsText() {}

    public static String of(NodeReports<HotThreads.Findings> answers, HotThreads asked) {
        StringBuilder text = new StringBuilder();
        for (NodeReports.Report<HotThreads.Findings> report : answers.reports()) {
            ClusterNode node = report.node();
            text.append("::: {")
                    .append(String.join(
                            "}{", node.name(), node.id(), node.ephemeralId(), node.host(), node.transportAddress()));
            text.append("}\n")
                    .append(ofNode(report.value(), asked).indent(INDENT))
                    .append('\n');
        }
        answers.failures()
                .forEach(failure -> text.append("::: ").append(failure.reason()).append('\n'));
        return text.toString();
    }

    private static String ofNode(HotThreads.Findings findings, HotThreads asked) {
        String interval = Durations.format(asked.interval());
        StringBuilder text = new StringBuilder(
                "Hot threads at " + DateFormatter.DEFAULT.format(findings.atMillis()) + ", interval=" + interval
                        + ", busiestThreads=" + asked.threads() + ", ignoreIdleThreads=" + asked.ignoreIdle() + ":\n");
        for (HotThreads.HotThread thread : findings.threads()) {
            text.append(String.format(
                    Locale.ROOT,
                    "\n%4.1f%% (%s out of %s) %s usage by thread '%s'\n",
                    100.0 * (double) thread.nanos() / (double) asked.interval().toNanos(),
                    Durations.format(Duration.ofNanos(Math.max(0, thread.nanos()))),
                    interval,
                    Scalars.nameOf(asked.kind()),
                    thread.name()));
            for (HotThreads.Stack stack : thread.stacks()) {
                text.append(
                        stack.snapshots() == 1
                                ? "  unique snapshot\n"
                                : "  " + stack.snapshots() + "/" + asked.snapshots() + " snapshots sharing following "
                                        + stack.frames().size() + " elements\n");
                stack.frames()
                        .forEach(frame -> text.append("    ").append(frame).append('\n'));
            }
        }
        return text.toString();
    }
}
