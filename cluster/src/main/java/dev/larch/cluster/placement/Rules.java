package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.CopyState;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Scalars;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Asks all rules. Placement acts on the same verdicts that the explain API prints. */
final class Rules {
    /** The rules that hold even for a copy that returns to its own files. */
    private static final List<PlacementRule> SAFETY = List.of(
            new SpreadRules.SameShard(),
            new RecoveryRules.MaxRetry(),
            new RecoveryRules.AfterPrimary(),
            new RecoveryRules.HasSource());

    private static final List<PlacementRule> ALL = Stream.concat(
                    SAFETY.stream(),
                    Stream.of(
                            new RecoveryRules.Enable(),
                            new FilterRule(),
                            new SpreadRules.DiskThreshold(),
                            new RecoveryRules.Throttling(),
                            new SpreadRules.ShardsLimit(),
                            new ShardHeap.Rule(),
                            new SpreadRules.Awareness()))
            .toList();

    private Rules() {}

    private static List<PlacementRule> applying(Subject subject, ClusterNode node) {
        return subject.returnsTo(node) ? SAFETY : ALL;
    }

    static List<Verdict> onPlacing(Subject subject, ClusterNode node, Layout layout) {
        return applying(subject, node).stream()
                .map(rule -> rule.canPlace(subject, node, layout))
                .toList();
    }

    /** The worst of {@link #onPlacing}, without asking further after a no. */
    static Verdict.Answer canPlace(Subject subject, ClusterNode node, Layout layout) {
        Verdict.Answer worst = Verdict.Answer.YES;
        for (PlacementRule rule : applying(subject, node)) {
            Verdict.Answer answer = rule.canPlace(subject, node, layout).answer();
            if (answer == Verdict.Answer.NO) {
                return answer;
            }
            worst = answer == Verdict.Answer.YES ? worst : answer;
        }
        return worst;
    }

    static List<Verdict> onRemaining(Subject subject, ClusterNode node, Layout layout) {
        return ALL.stream()
                .map(rule -> rule.canRemain(subject, node, layout))
                .filter(Objects::nonNull)
                .toList();
    }

    /** Whether the copy may move merely to even out the nodes. */
    static List<Verdict> onRebalancing(Subject subject, Layout layout) {
        Settings own = subject.index().settings();
        boolean byIndex = PlacementSettings.INDEX_REBALANCE.isSet(own);
        PlacementSettings.Rebalance allowed =
                byIndex ? PlacementSettings.INDEX_REBALANCE.get(own) : layout.setting(PlacementSettings.REBALANCE);
        boolean enabled = switch (allowed) {
            case ALL -> true;
            case PRIMARIES -> subject.copy().primary();
            case REPLICAS -> !subject.copy().primary();
            case NONE -> false;
        };
        String key = (byIndex ? PlacementSettings.INDEX_REBALANCE : PlacementSettings.REBALANCE).key();
        boolean settled = subject.shard().copies().stream().allMatch(copy -> copy.state() == CopyState.STARTED);
        return List.of(
                verdict("enable", enabled, "setting [" + key + "] is [" + Scalars.nameOf(allowed) + "]"),
                verdict(
                        "rebalance_only_when_active",
                        settled,
                        settled ? "all copies of the shard have started" : "not all copies of the shard have started"),
                clusterIsReady(layout),
                roomForMove(layout));
    }

    static Verdict clusterIsReady(Layout layout) {
        PlacementSettings.RebalanceWhen when = layout.setting(PlacementSettings.ALLOW_REBALANCE);
        int waitingFor = switch (when) {
            case ALWAYS -> 0;
            case INDICES_PRIMARIES_ACTIVE -> layout.inactivePrimaries();
            case INDICES_ALL_ACTIVE -> layout.inactiveCopies();
        };
        return verdict(
                "cluster_rebalance",
                waitingFor == 0,
                "cluster setting [" + PlacementSettings.ALLOW_REBALANCE.key() + "=" + Scalars.nameOf(when)
                        + "] waits for [" + waitingFor + "] inactive copies");
    }

    static Verdict roomForMove(Layout layout) {
        int limit = layout.setting(PlacementSettings.CONCURRENT_REBALANCE);
        Verdict.Answer answer = limit < 0 || layout.moves() < limit ? Verdict.Answer.YES : Verdict.Answer.THROTTLE;
        return new Verdict(
                "concurrent_rebalance",
                answer,
                "[" + layout.moves() + "] copies are moving, cluster setting ["
                        + PlacementSettings.CONCURRENT_REBALANCE.key() + "=" + limit + "]");
    }

    private static Verdict verdict(String rule, boolean allowed, String reason) {
        return new Verdict(rule, allowed ? Verdict.Answer.YES : Verdict.Answer.NO, reason);
    }
}
