package dev.larch.node.monitoring;

import dev.larch.cluster.placement.PlacementExplainer;
import dev.larch.cluster.placement.PlacementInputs;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.cluster.state.Unassigned;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.node.access.Block;
import dev.larch.node.admin.Outage;
import dev.larch.node.admin.Outages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Groups the outages, unassigned shards and blocks of a cluster by their cause, each with what would end it. */
public final class Diagnosis {
    private final Outages.Survey survey;
    private final ClusterState state;
    private final PlacementInputs inputs;
    private final Map<String, Problem> unavailable = new TreeMap<>();
    private final Map<String, Problem> unassigned = new TreeMap<>();
    private final Map<String, Problem> blocks = new TreeMap<>();

    private Diagnosis(Outages.Survey survey, PlacementInputs inputs) {
        this.survey = survey;
        this.state = survey.state();
        this.inputs = inputs;
    }

    /** The reply of {@code _cluster/diagnose}, about the given indices and the cluster as a whole. */
    static JsonObject of(Outages.Survey survey, PlacementInputs inputs, List<IndexMetadata> indices) {
        ClusterState state = survey.state();
        Diagnosis diagnosis = new Diagnosis(survey, inputs);
        Outage ofCluster = survey.ofCluster();
        if (ofCluster != null) {
            diagnosis.add(ofCluster, JsonObject.of("cluster", true));
        }
        for (Block block : Block.OF_CLUSTER) {
            if (block.isSetIn(state)) {
                diagnosis.add(
                        block,
                        Remedy.resetOnCluster("Lift the block.", List.of(block.key())),
                        JsonObject.of("cluster", true));
            }
        }
        indices.forEach(diagnosis::examine);
        List<JsonObject> witnesses = Witness.of(
                        state, indices.stream().map(IndexMetadata::name).toList())
                .stream()
                .map(Witness::toJson)
                .toList();
        return Figures.of(
                "status",
                        Scalars.nameOf(
                                ofCluster == null ? ClusterHealth.of(state).status() : HealthStatus.RED),
                "unavailable", diagnosis.unavailable.isEmpty() ? null : toJson(diagnosis.unavailable),
                "unassigned", toJson(diagnosis.unassigned),
                "blocks", toJson(diagnosis.blocks),
                "witnesses", witnesses.isEmpty() ? null : witnesses);
    }

    private void examine(IndexMetadata index) {
        for (Block block : Block.OF_INDEX) {
            if (block.isSetIn(index.settings())) {
                String advice = block == Block.READ_ONLY_ALLOW_DELETE
                        ? "A disk is nearly full. The block lifts by itself once there is room."
                        : "Lift the block.";
                Remedy remedy = Remedy.setOnIndex(advice, index.name(), Remedy.nulls(List.of(block.key())));
                add(block, remedy, JsonObject.of("index", index.name()));
            }
        }
        for (ShardRouting shard : state.routingOf(index.name()).shards()) {
            Outage outage = survey.of(index.name(), shard);
            if (outage != null) {
                add(
                        outage,
                        Figures.of(
                                "index", index.name(), "shard", shard.number(), "explanation", outage.explanation()));
            }
            shard.copies().stream().filter(copy -> !copy.isAssigned()).forEach(copy -> examine(index, shard, copy));
        }
    }

    private void add(Outage outage, JsonObject affected) {
        Remedy remedy = Remedy.forOutage(outage.cause());
        unavailable
                .computeIfAbsent(
                        Scalars.nameOf(outage.cause()), _ -> new Problem(outage.explanation(), remedy.advice()))
                .add(affected, remedy);
    }

    private void add(Block block, Remedy remedy, JsonObject affected) {
        blocks.computeIfAbsent(block.key(), _ -> new Problem(block.description(), remedy.advice()))
                .add(affected, remedy);
    }

    private void examine(IndexMetadata index, ShardRouting shard, CopyRouting copy) {
        RequestScope.current().cancellation().throwIfCancelled();
        JsonObject explained = PlacementExplainer.explain(state, inputs, index, shard, copy, false);
        String cause = text(explained, "can_allocate");
        String explanation = text(explained, "allocate_explanation");
        if (cause.equals("no")) {
            JsonObject objection = decisiveObjection(explained);
            cause = objection == null ? "no_data_node" : text(objection, "decider");
            explanation = objection == null ? explanation : text(objection, "explanation");
        } else if (cause.equals("yes")) {
            cause = "pending";
        }
        Unassigned why = copy.unassigned();
        Remedy remedy = Remedy.forUnassigned(cause, state, index, shard.number());
        unassigned.putIfAbsent(cause, new Problem(explanation, remedy.advice()));
        Objects.requireNonNull(unassigned.get(cause))
                .add(
                        Figures.of(
                                "index",
                                index.name(),
                                "shard",
                                shard.number(),
                                "primary",
                                copy.primary(),
                                "details",
                                why == null ? null : why.details()),
                        remedy);
    }

    /** An objection on the node that comes closest to taking the copy. One that has a copy already never can. */
    private static @Nullable JsonObject decisiveObjection(JsonObject explained) {
        Comparator<List<JsonObject>> closestFirst = Comparator.<List<JsonObject>, Boolean>comparing(
                        Diagnosis::holdsCopy)
                .thenComparingInt(List::size);
        return objects(explained, "node_allocation_decisions")
                .map(node -> objects(node, "deciders")
                        .filter(verdict -> text(verdict, "decision").equals("NO"))
                        .toList())
                .filter(objections -> !objections.isEmpty())
                .min(closestFirst)
                .map(objections -> objections.stream()
                        .filter(Diagnosis::isSameShard)
                        .findFirst()
                        .orElse(objections.getFirst()))
                .orElse(null);
    }

    private static boolean holdsCopy(List<JsonObject> objections) {
        return objections.stream().anyMatch(Diagnosis::isSameShard);
    }

    private static boolean isSameShard(JsonObject objection) {
        return text(objection, "decider").equals("same_shard");
    }

    private static Stream<JsonObject> objects(JsonObject owner, String key) {
        return owner.fields(key).list(key).stream().map(element -> element.asObject(key));
    }

    private static String text(JsonObject owner, String key) {
        return owner.fields(key).string(key, "");
    }

    private static List<JsonObject> toJson(Map<String, Problem> problems) {
        List<JsonObject> listed = new ArrayList<>();
        problems.forEach((cause, problem) -> listed.add(Figures.of(
                "cause", cause,
                "explanation", problem.explanation,
                "advice", problem.advice,
                "count", problem.affected.size(),
                "affected", problem.affected,
                "fixes", problem.fixes)));
        return listed;
    }

    /** The explanation is that of the first thing affected. */
    private record Problem(String explanation, String advice, List<JsonObject> affected, Set<JsonObject> fixes) {
        Problem(String explanation, String advice) {
            this(explanation, advice, new ArrayList<>(), new LinkedHashSet<>());
        }

        void add(JsonObject subject, Remedy remedy) {
            affected.add(subject);
            JsonObject request = remedy.request();
            if (request != null) {
                fixes.add(request);
            }
        }
    }
}
