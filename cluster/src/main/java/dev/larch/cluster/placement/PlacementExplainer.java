package dev.larch.cluster.placement;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.CopyState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Says why a copy is where it is, or is nowhere, in the shape of {@code _cluster/allocation/explain}. */
public final class PlacementExplainer {
    private final Layout layout;
    private final Subject subject;
    private final boolean includeYes;
    private final JsonObject.Builder json = JsonObject.builder();

    private PlacementExplainer(Layout layout, Subject subject, boolean includeYes) {
        this.layout = layout;
        this.subject = subject;
        this.includeYes = includeYes;
    }

    /** {@code includeYes} also lists the rules that have no objection. */
    public static JsonObject explain(
            ClusterState state,
            PlacementInputs inputs,
            IndexMetadata index,
            ShardRouting shard,
            CopyRouting copy,
            boolean includeYes) {
        return new PlacementExplainer(new Layout(state, inputs), new Subject(index, shard, copy), includeYes).explain();
    }

    private JsonObject explain() {
        CopyRouting copy = subject.copy();
        json.put("index", subject.index().name())
                .put("shard", subject.shard().number())
                .put("primary", copy.primary())
                .put("current_state", Scalars.nameOf(copy.state()));
        Unassigned why = copy.unassigned();
        if (why != null) {
            json.put(
                    "unassigned_info",
                    why.describe("failed_allocation_attempts")
                            .with("last_allocation_status", lastStatus(subject.shard(), why)));
        }
        ClusterNode node = layout.node(copy.node());
        if (node == null) {
            explainUnassigned(Objects.requireNonNull(why));
        } else if (copy.state() == CopyState.STARTED) {
            explainStarted(node);
        } else {
            json.put("current_node", describe(node, "id", "name").build());
            json.put(
                    "explanation",
                    copy.state() == CopyState.RELOCATING
                            ? "the shard is in the process of relocating from node [" + node.name() + "] to node ["
                                    + copy.relocatingNode() + "], wait until relocation has completed"
                            : "the shard is in the process of initializing on node [" + node.name()
                                    + "], wait until initialization has completed");
        }
        return json.build();
    }

    private static String lastStatus(ShardRouting shard, Unassigned why) {
        if (!why.refused()) {
            return "no_attempt";
        }
        return shard.source().isNew() || why.failures() > 0 ? "no" : "no_valid_shard_copy";
    }

    private void explainUnassigned(Unassigned why) {
        ClusterNode target = Placement.target(subject, layout);
        Obstacle outcome = Obstacle.overall(subject, layout, target);
        json.put("can_allocate", outcome.cause()).put("allocate_explanation", outcome.explanation());
        if (target != null) {
            json.put("target_node", describe(target, "id", "name").build());
        } else if (outcome.cause().equals(Obstacle.DELAYED)) {
            json.put(
                    "configured_delay_in_millis",
                    PlacementSettings.NODE_LEFT_DELAY
                            .get(subject.index().settings())
                            .toMillis());
            json.put("remaining_delay_in_millis", Placement.remainingDelay(subject.index(), why, layout.nowMillis()));
        }
        listNodes(null, _ -> true);
    }

    private void explainStarted(ClusterNode node) {
        json.put(
                "current_node",
                describe(node, "id", "name")
                        .put("weight_ranking", ranking(node))
                        .build());
        List<Verdict> remaining = Rules.onRemaining(subject, node, layout);
        boolean stays = Verdict.worst(remaining) != Verdict.Answer.NO;
        json.put("can_remain_on_current_node", stays ? "yes" : "no");
        if (!stays) {
            String move = best(layout.dataNodes());
            json.put("can_remain_decisions", shown(remaining)).put("can_move_to_other_node", move);
            json.put(
                    "move_explanation",
                    move.equals("no")
                            ? "cannot move shard to another node, even though it is not allowed to remain on its current node"
                            : "shard cannot remain on this node and is moved to another as soon as the recovery limits allow");
            listNodes(node, _ -> true);
            return;
        }
        List<Verdict> rebalancing = Rules.onRebalancing(subject, layout);
        Verdict.Answer allowed = Verdict.worst(rebalancing);
        List<ClusterNode> better = Balancer.betterNodes(subject.index(), node, layout);
        String move = allowed == Verdict.Answer.YES ? best(better) : name(allowed);
        json.put("can_rebalance_cluster", name(allowed));
        json.putIfPresent("can_rebalance_cluster_decisions", allowed == Verdict.Answer.YES ? null : shown(rebalancing));
        json.put("can_rebalance_to_other_node", move).put("rebalance_explanation", rebalanceExplanation(allowed, move));
        listNodes(node, better::contains);
    }

    private static String rebalanceExplanation(Verdict.Answer allowed, String move) {
        if (allowed == Verdict.Answer.NO) {
            return "rebalancing is not allowed";
        }
        return switch (move) {
            case "yes" -> "can rebalance shard";
            case "throttled" -> "shard rebalancing throttled";
            default ->
                "cannot rebalance as no target node exists that can both allocate this shard and improve the cluster balance";
        };
    }

    private String best(List<ClusterNode> nodes) {
        return name(nodes.stream()
                .map(node -> Rules.canPlace(subject, node, layout))
                .min(Comparator.naturalOrder())
                .orElse(Verdict.Answer.NO));
    }

    private void listNodes(@Nullable ClusterNode current, Predicate<ClusterNode> improvesBalance) {
        List<JsonObject> nodes = new ArrayList<>();
        for (ClusterNode node : layout.byWeight(subject.index())) {
            if (!node.equals(current)) {
                List<Verdict> verdicts = Rules.onPlacing(subject, node, layout);
                Verdict.Answer answer = Verdict.worst(verdicts);
                List<JsonObject> deciders = shown(verdicts);
                nodes.add(describe(node, "node_id", "node_name")
                        .put(
                                "node_decision",
                                answer == Verdict.Answer.NO || improvesBalance.test(node)
                                        ? name(answer)
                                        : "worse_balance")
                        .put("weight_ranking", ranking(node))
                        .putIfPresent("deciders", deciders.isEmpty() ? null : deciders)
                        .build());
            }
        }
        json.putIfPresent("node_allocation_decisions", nodes.isEmpty() ? null : nodes);
    }

    private List<JsonObject> shown(List<Verdict> verdicts) {
        return verdicts.stream()
                .filter(verdict -> includeYes || verdict.answer() != Verdict.Answer.YES)
                .map(Verdict::toJson)
                .toList();
    }

    private int ranking(ClusterNode node) {
        return layout.byWeight(subject.index()).indexOf(node) + 1;
    }

    private static String name(Verdict.Answer answer) {
        return answer == Verdict.Answer.THROTTLE ? "throttled" : Scalars.nameOf(answer);
    }

    private static JsonObject.Builder describe(ClusterNode node, String idKey, String nameKey) {
        return JsonObject.builder()
                .put(idKey, node.id())
                .put(nameKey, node.name())
                .put("transport_address", node.transportAddress())
                .putIfPresent(
                        idKey.equals("id") ? "attributes" : "node_attributes",
                        node.attributes().isEmpty() ? null : node.attributes());
    }
}
