package dev.larch.node.simulation;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.indices.ActiveShardCount;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.simulation.world.Layout;
import dev.larch.node.simulation.world.Machine;
import dev.larch.node.simulation.world.Recovery;
import dev.larch.node.simulation.world.World;
import dev.larch.node.templates.IndexDefinition;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.LongStream;

/** A simulated cluster with one index of one shard, for a test that says itself what happens when. */
record Stage(World world) {
    static final String INDEX = "a";

    /** Plays the script once for each of so many seeds. Every node has every role. */
    static void play(int seeds, int nodes, Consumer<Stage> script) {
        Layout layout = new Layout(nodes, Math.min(nodes, 3), nodes, false, "1kb");
        LongStream.range(0, seeds)
                .forEach(seed -> Simulation.stage(seed, layout, world -> {
                    Recovery.await(world);
                    script.accept(new Stage(world));
                }));
    }

    void createIndex(JsonObject settings) {
        IndexDefinition definition =
                IndexDefinition.read(JsonObject.of("settings", settings).fields(INDEX), false);
        world.ask(node -> node.indices()
                        .create(
                                node.indices().newIndex(INDEX, definition, Settings.EMPTY),
                                ActiveShardCount.DEFAULT,
                                ChangeTimeouts.DEFAULT))
                .require("creating the index");
    }

    /** Returns whether it was acknowledged. */
    boolean write(String id) {
        WriteRequest request = WriteRequest.index(INDEX, id, JsonText.bytes(JsonObject.EMPTY));
        return world.ask(node -> node.documents().write(request, BulkOptions.DEFAULT))
                .succeeded();
    }

    boolean has(String id) {
        return world.ask(node -> node.documents().get(GetRequest.of(INDEX, null, id, null)))
                .require("a get")
                .found();
    }

    void flush() {
        world.ask(node -> node.upkeep().flush(IndexSelection.of(INDEX)));
    }

    ShardRouting shard() {
        return world.state().routingOf(INDEX).shard(0);
    }

    Machine machineOf(CopyRouting copy) {
        return world.machineOf(copy.assignedNode());
    }

    /** Returns within a tenth of a millisecond after the condition begins to hold. */
    void await(BooleanSupplier condition) {
        Deadline limit = world.test().deadline(Duration.ofMinutes(1));
        while (!condition.getAsBoolean()) {
            if (limit.hasPassed()) {
                throw new AssertionError("what the script waits for has not come about");
            }
            world.test().sleep(Duration.ofNanos(100_000));
        }
    }

    /** Starts whatever is down, and waits for the cluster to turn green. */
    void recover() {
        world.machines().forEach(Machine::start);
        Recovery.await(world);
    }
}
