package dev.larch.node.simulation.workload;

import dev.larch.cluster.placement.RerouteCommand;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.world.Happening;
import dev.larch.node.simulation.world.Machine;
import dev.larch.node.simulation.world.Reply;
import dev.larch.node.simulation.world.World;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** Moves shards, changes the number of replicas, and flushes. It may ask for what the cluster has to refuse. */
final class Operator implements Activity {
    private final World world;
    private final RandomGenerator random;
    private final List<String> indices;

    Operator(World world, List<String> indices) {
        this.world = world;
        this.random = world.random();
        this.indices = indices;
    }

    /** Any number that can be placed, up to three. */
    static int drawReplicas(World world) {
        int wanted = Draws.oneOf(world.random(), List.of(0, 0, 1, 1, 1, 1, 2, 2, 3));
        return Math.min(wanted, world.layout().dataNodes() - 1);
    }

    @Override
    public void perform(Deadline end) {
        for (int left = random.nextInt(5); left > 0 && !end.hasPassed(); left--) {
            world.test().sleep(Duration.ofMillis(random.nextLong(end.remaining().toMillis() / left + 1)));
            String index = Draws.oneOf(random, indices);
            world.commotion().raise();
            switch (world.machines().size() == 1 ? 0 : random.nextInt(5)) {
                case 0 -> flush(index);
                case 1, 2 -> move(index);
                default -> changeReplicas(index);
            }
        }
    }

    private void flush(String index) {
        if (ask("a flush of " + index, node -> node.upkeep().flush(IndexSelection.of(index)))) {
            world.tally().count(Happening.FLUSH);
        }
    }

    private void move(String index) {
        ShardRouting shard = Draws.oneOf(random, world.state().routingOf(index).shards());
        List<Machine> holders = shard.copies().stream()
                .filter(CopyRouting::isAssigned)
                .map(copy -> world.machineOf(copy.assignedNode()))
                .toList();
        List<Machine> others = world.machines().stream()
                .filter(each -> !holders.contains(each))
                .toList();
        if (holders.isEmpty() || others.isEmpty()) {
            return;
        }
        String from = Draws.oneOf(random, holders).name();
        String to = Draws.oneOf(random, others).name();
        List<RerouteCommand> commands =
                List.of(new RerouteCommand(RerouteCommand.Kind.MOVE, index, shard.number(), from, to, false));
        ask(
                "a move of " + index + "/" + shard.number() + " from " + from + " to " + to,
                node -> node.clusterAdmin()
                        .allocations()
                        .reroute(commands, false, false, false, ChangeTimeouts.DEFAULT));
    }

    private void changeReplicas(String index) {
        int before = world.state().requireIndex(index).numberOfReplicas();
        int replicas = drawReplicas(world);
        Settings update = Settings.EMPTY.with("index.number_of_replicas", replicas);
        boolean done = ask(
                replicas + " replicas of " + index,
                node -> node.indexSettings().update(IndexSelection.of(index), update, false, ChangeTimeouts.DEFAULT));
        world.tally().count(Happening.CHANGE_OF_REPLICAS, done && replicas != before ? 1 : 0);
    }

    private boolean ask(String what, Function<Node, Object> request) {
        world.event("asks for " + what);
        Reply<Object> reply = world.ask(request);
        world.event(what + ": " + reply.summary());
        return reply.succeeded();
    }
}
