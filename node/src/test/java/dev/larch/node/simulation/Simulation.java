package dev.larch.node.simulation;

import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.time.SimulatedScheduler;
import dev.larch.node.simulation.time.Timeline;
import dev.larch.node.simulation.time.Trace;
import dev.larch.node.simulation.workload.Workload;
import dev.larch.node.simulation.world.Faults;
import dev.larch.node.simulation.world.Happening;
import dev.larch.node.simulation.world.Layout;
import dev.larch.node.simulation.world.Machine;
import dev.larch.node.simulation.world.NodeLogs;
import dev.larch.node.simulation.world.Recovery;
import dev.larch.node.simulation.world.Tally;
import dev.larch.node.simulation.world.World;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** One seed: a cluster starts, is used and harmed, mends itself, and is checked. One runs at a time in a JVM. */
final class Simulation {
    private final long seed;
    private final SplittableRandom random;
    private final Timeline timeline;
    private final Tally tally = new Tally();
    private World world;

    /**
     * @param fingerprint of the trace
     * @param failure null if every check has passed
     */
    record Outcome(long seed, long fingerprint, Duration simulated, long steps, Tally tally, AssertionError failure) {}

    private Simulation(long seed, Trace.Detail detail) {
        this.seed = seed;
        this.random = new SplittableRandom(seed);
        this.timeline = new Timeline(random.split(), detail, System.out);
    }

    static Outcome play(long seed, Trace.Detail detail) {
        Simulation simulation = new Simulation(seed, detail);
        return simulation.play(Layout.of(seed, simulation.random), Simulation::useAndHarm);
    }

    /** Runs a test's own script on machines that have just been started, and throws its failure. */
    static void stage(long seed, Layout layout, Consumer<World> script) {
        Simulation simulation = new Simulation(seed, Trace.Detail.NONE);
        AssertionError failure = simulation.play(layout, script).failure();
        if (failure != null) {
            // The command in its message would play the seed with the random script.
            throw new AssertionError(
                    "the script has failed with seed " + seed + ":\n"
                            + simulation.timeline.trace().end(),
                    failure.getCause() == null ? failure : failure.getCause());
        }
    }

    private Outcome play(Layout layout, Consumer<World> script) {
        AssertionError failure = null;
        NodeLogs.sendTo(null);
        try {
            timeline.run(test -> script.accept(startWorld(test, layout)));
        } catch (AssertionError found) {
            failure = explained(found);
        } finally {
            NodeLogs.sendTo(null);
        }
        if (world != null) {
            world.machines().forEach(Machine::discard);
        }
        return new Outcome(
                seed,
                timeline.trace().fingerprint(),
                Duration.ofNanos(timeline.now()),
                timeline.steps(),
                tally,
                failure);
    }

    private World startWorld(SimulatedScheduler test, Layout layout) {
        world = new World(timeline, test, random.split(), layout, tally);
        NodeLogs.sendTo(world);
        world.event(layout.toString());
        tally.count(Happening.LARGE_CLUSTER, layout.isLarge() ? 1 : 0);
        tally.count(Happening.SINGLE_NODE, layout.machines() == 1 ? 1 : 0);
        tally.count(Happening.ENCODED_CALLS, layout.encodes() ? 1 : 0);
        world.machines().forEach(Machine::start);
        return world;
    }

    private static void useAndHarm(World world) {
        RandomGenerator random = world.random();
        world.timeline().stallThreads(Draws.oneOf(random, List.of(0.0, 0.002, 0.02)), Duration.ofMillis(100));
        Workload workload = new Workload(world);
        Duration duration = Duration.ofSeconds(random.nextInt(8, 30));
        CompletableFuture<Boolean> prepared = world.begin("setup", workload::prepare);
        // Some seeds harm the founding of the cluster and the creation of its indices too.
        if (!Draws.oneIn(random, 6)) {
            prepared.join();
        }
        CompletableFuture<Boolean> faults = world.begin("faults", () -> new Faults(world).inflictFor(duration));
        prepared.join();
        workload.performFor(duration);
        faults.join();

        world.timeline().stallThreads(0, Duration.ZERO);
        Recovery.await(world);
        workload.check();
    }

    private AssertionError explained(AssertionError failure) {
        return new AssertionError(
                headline(seed, failure.getMessage()) + "The end of its trace:\n"
                        + timeline.trace().end(),
                failure.getCause());
    }

    static String headline(long seed, String problem) {
        return """
                Seed %d has failed: %s
                Repeat it with: mvn verify -pl node -am -Dquick -Dtest=SimulationTest#seeds \
                -Dsurefire.failIfNoSpecifiedTests=false -Dseeds=%d -Dtrace=events
                """.formatted(seed, problem, seed);
    }
}
