package dev.larch.node.simulation.world;

import dev.larch.cluster.state.ClusterState;
import dev.larch.node.Node;
import dev.larch.node.simulation.network.SimulatedNetwork;
import dev.larch.node.simulation.network.Wiring;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.time.SimulatedScheduler;
import dev.larch.node.simulation.time.Timeline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The machines of one seed, and what connects them. Faults, clients and checks act on it from the test's process. */
public final class World {
    private final Timeline timeline;
    private final SimulatedScheduler test;
    private final RandomGenerator random;
    private final Layout layout;
    private final Tally tally;
    private final SimulatedNetwork network;
    private final SimulatedGroups groups;
    private final StateWatch states = new StateWatch(this);
    private final List<Machine> machines = new ArrayList<>();
    private final Signal commotion;

    public World(Timeline timeline, SimulatedScheduler test, SplittableRandom random, Layout layout, Tally tally) {
        this.timeline = timeline;
        this.test = test;
        this.random = random.split();
        this.layout = layout;
        this.tally = tally;
        this.commotion = new Signal(test);
        SimulatedNetwork.Options options = new SimulatedNetwork.Options(
                layout.nodeTimeout(),
                layout.encodes(),
                failure -> Defects.check(timeline, failure),
                () -> tally.count(Happening.DROPPED_MESSAGE));
        this.network = new SimulatedNetwork(timeline, random.split(), layout.machines(), options);
        this.groups = new SimulatedGroups(timeline, random.split(), network);
        IntStream.range(0, layout.machines())
                .forEach(number -> machines.add(new Machine(this, number, random.split())));
    }

    public Timeline timeline() {
        return timeline;
    }

    /** The process of the test, which no fault touches. */
    public SimulatedScheduler test() {
        return test;
    }

    public RandomGenerator random() {
        return random;
    }

    public Layout layout() {
        return layout;
    }

    public Tally tally() {
        return tally;
    }

    public Wiring wiring() {
        return network.wiring();
    }

    public List<Machine> machines() {
        return machines;
    }

    public Machine machineOf(String nodeId) {
        return machines.size() == 1 ? machines.getFirst() : machines.get(network.machineOf(nodeId));
    }

    /** The newest state that any node has applied. */
    public ClusterState state() {
        return states.newest();
    }

    /** Raised when something delicate is under way, so that requests and faults fall on it. */
    public Signal commotion() {
        return commotion;
    }

    public void event(String text) {
        timeline.trace().event(text);
    }

    /** Makes a request of any node that runs, paused or not. */
    public <T> Reply<T> ask(Function<Node, T> request) {
        Machine machine = Draws.oneOf(random, machines);
        while (machine.node() == null) {
            test.sleep(Duration.ofMillis(100));
            machine = Draws.oneOf(random, machines);
        }
        return machine.ask(request);
    }

    /** Starts work in the test's process. Its failure ends the simulation. */
    public CompletableFuture<Boolean> begin(String name, Runnable work) {
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        test.start(name, () -> {
            work.run();
            ended.complete(true);
        });
        return ended;
    }

    SimulatedNetwork network() {
        return network;
    }

    SimulatedGroups groups() {
        return groups;
    }

    StateWatch states() {
        return states;
    }
}
