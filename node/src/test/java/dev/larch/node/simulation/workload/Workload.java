package dev.larch.node.simulation.workload;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.Reply;
import dev.larch.node.simulation.world.World;
import dev.larch.node.templates.IndexDefinition;
import dev.larch.node.upkeep.ShardTally;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** All that the users of one seed do. */
public final class Workload {
    private static final Duration SETUP_LIMIT = Duration.ofMinutes(10);

    private final World world;
    private final RandomGenerator random;
    private final Writes writes;
    private final List<String> indices;
    private final List<Job> jobs = new ArrayList<>();
    private final List<Activity> activities = new ArrayList<>();

    public Workload(World world) {
        this.world = world;
        this.random = world.random();
        this.writes = new Writes(world);
        this.indices = world.layout().isLarge() || Draws.oneIn(random, 8) ? List.of("a", "b") : List.of("a");
        for (int count = Draws.oneOf(random, List.of(0, 0, 1, 1, 2)); count > 0; count--) {
            jobs.add(new Job(world, writes, Draws.oneOf(random, indices), "job" + count));
        }
        activities.add(new Clients(world, writes, indices));
        activities.add(new Operator(world, indices));
        activities.addAll(jobs);
        if (Draws.oneIn(random, 3)) {
            activities.add(new Migration(world, Draws.oneOf(random, indices)));
        }
    }

    /** Creates the indices, and the documents for the jobs. It tries until that is done, also during faults. */
    public void prepare() {
        indices.forEach(this::create);
        List<Writes.Labelled> documents =
                jobs.stream().flatMap(job -> job.documents().stream()).toList();
        if (!documents.isEmpty()) {
            insist("loading documents", () -> writes.send(documents).stream().allMatch(Workload::exists));
            insist("a refresh", this::refresh);
        }
    }

    private void create(String index) {
        int shards = world.layout().isLarge() ? world.layout().machines() / 10 : Draws.oneIn(random, 3) ? 2 : 1;
        JsonObject settings = JsonObject.builder()
                .put("number_of_shards", shards)
                .put("number_of_replicas", Operator.drawReplicas(world))
                .put("unassigned.node_left.delayed_timeout", Draws.oneOf(random, List.of("0s", "3s", "1m")))
                .put("translog.flush_threshold_size", Draws.oneIn(random, 4) ? "3kb" : "512mb")
                .build();
        JsonObject body = JsonObject.of("settings", settings).with("mappings", JsonText.parseObject(Sources.MAPPINGS));
        IndexDefinition definition = IndexDefinition.read(body.fields(index), false);
        world.event("creates " + index + " with " + settings);
        insist("creating " + index, () -> {
            Reply<?> reply = world.ask(node -> node.indices()
                    .create(
                            node.indices().newIndex(index, definition, Settings.EMPTY),
                            ActiveShardCount.DEFAULT,
                            ChangeTimeouts.DEFAULT));
            return reply.succeeded() || reply.failure().is(ErrorCode.RESOURCE_ALREADY_EXISTS);
        });
    }

    private static boolean exists(WriteResult result) {
        return result.failure() == null || result.failure().is(ErrorCode.VERSION_CONFLICT_ENGINE);
    }

    private boolean refresh() {
        Reply<ShardTally> reply = world.ask(node -> node.upkeep().refresh(IndexSelection.of()));
        return reply.succeeded()
                && reply.value().failures().isEmpty()
                && !reply.value().missedShard();
    }

    private void insist(String what, BooleanSupplier attempt) {
        Deadline limit = world.test().deadline(SETUP_LIMIT);
        while (!attempt.getAsBoolean()) {
            if (limit.hasPassed()) {
                throw new AssertionError(what + " has not succeeded in " + SETUP_LIMIT);
            }
            world.test().sleep(Duration.ofSeconds(1));
        }
    }

    public void performFor(Duration duration) {
        Deadline end = world.test().deadline(duration);
        activities.stream()
                .map(activity -> world.begin("user", () -> activity.perform(end)))
                .toList()
                .forEach(CompletableFuture::join);
    }

    /** For a cluster that is green again. */
    public void check() {
        for (String index : indices) {
            requireWritable(index);
        }
        Holdings holdings = new Holdings(world);
        activities.forEach(activity -> activity.check(holdings));
    }

    /** So many writes are likely to reach every shard. */
    private void requireWritable(String index) {
        List<Writes.Labelled> documents = IntStream.range(
                        0, 3 * world.state().requireIndex(index).numberOfShards())
                .mapToObj(number -> new Writes.Labelled(
                        "", Sources.write(WriteAction.INDEX, index, "last" + number, Sources.of("last"))))
                .toList();
        for (WriteResult result : writes.send(documents)) {
            if (result.failure() != null) {
                throw new AssertionError("the cluster is green, but " + index + " takes no writes", result.failure());
            }
        }
    }
}
