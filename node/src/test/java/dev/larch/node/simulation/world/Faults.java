package dev.larch.node.simulation.world;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.common.concurrent.Deadline;
import dev.larch.node.Node;
import dev.larch.node.persistent.PersistentTask;
import dev.larch.node.simulation.network.Wiring;
import dev.larch.node.simulation.time.Draws;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;

/** Harms the world for a while. Each fault ends by itself, and nothing keeps faults from overlapping. */
public final class Faults {
    private static final Duration LARGEST_CLOCK_ERROR = Duration.ofHours(2);

    private final World world;
    private final RandomGenerator random;
    private final List<Runnable> kinds = new ArrayList<>();

    /** A seed leaves some kinds out, so that the others come thick enough to meet. */
    public Faults(World world) {
        this.world = world;
        this.random = world.random();
        List<Runnable> possible = new ArrayList<>(List.of(
                this::crash,
                this::crashAtDiskOperation,
                this::crashAll,
                this::shutDown,
                this::pause,
                this::slowDisk,
                this::jumpClock));
        if (world.machines().size() > 1) {
            possible.addAll(List.of(this::crash, this::partition, this::partitionOneWay, this::degradeNetwork));
        }
        kinds.add(this::crashAtDiskOperation);
        possible.stream().filter(_ -> random.nextBoolean()).forEach(kinds::add);
    }

    /** Returns when the last fault has ended, and every machine runs with the same time of day. */
    public void inflictFor(Duration duration) {
        Deadline end = world.test().deadline(duration);
        long longestGapMillis = Draws.oneOf(random, List.of(3_000, 6_000, 12_000));
        List<CompletableFuture<Boolean>> running = new ArrayList<>();
        while (!end.hasPassed()) {
            world.test().sleep(Duration.ofMillis(random.nextLong(longestGapMillis / 2)));
            if (!world.commotion().await(Duration.ofMillis(random.nextLong(longestGapMillis / 2)))) {
                world.commotion().raise();
            }
            world.test().sleep(Draws.millis(random, 1, 60));
            running.add(world.begin("fault", Draws.oneOf(random, kinds)));
        }
        running.forEach(CompletableFuture::join);
        world.machines().forEach(Machine::start);
        // No clock goes back now, so what has expired anywhere has expired everywhere.
        world.machines().forEach(machine -> machine.clock().setError(LARGEST_CLOCK_ERROR.multipliedBy(2)));
        world.event("the faults have stopped");
    }

    /** Mostly one that has a part to play, or a large cluster would hardly notice. */
    private Machine victim() {
        ClusterState state = world.state();
        TreeSet<Machine> chosen = new TreeSet<>(Comparator.comparing(Machine::number));
        int role = random.nextInt(5);
        if (role == 0) {
            world.machines().stream().filter(Faults::isMaster).forEach(chosen::add);
        } else if (role == 1) {
            PersistentTask.all(state).values().stream()
                    .filter(task -> task.assignment().node() != null)
                    .forEach(
                            task -> chosen.add(world.machineOf(task.assignment().node())));
        } else if (role < 4) {
            state.routing().values().stream()
                    .flatMap(index -> index.shards().stream())
                    .flatMap(shard -> shard.copies().stream())
                    .filter(copy -> copy.isAssigned() && (role == 2 || copy.primary()))
                    .map(CopyRouting::assignedNode)
                    .forEach(node -> chosen.add(world.machineOf(node)));
        }
        return Draws.oneOf(random, chosen.isEmpty() ? world.machines() : List.copyOf(chosen));
    }

    private static boolean isMaster(Machine machine) {
        Node node = machine.node();
        return node != null && node.cluster().service().isMaster();
    }

    /** Some faults end before anybody has noticed, and some outlast every timeout. */
    private void letItLast() {
        world.test()
                .sleep(random.nextBoolean() ? Draws.millis(random, 20, 3_000) : Draws.millis(random, 3_000, 12_000));
    }

    private void crash() {
        Machine victim = victim();
        victim.crash(random.nextBoolean());
        letItLast();
        victim.start();
    }

    private void shutDown() {
        Machine victim = victim();
        victim.shutDown();
        letItLast();
        victim.start();
    }

    private void crashAtDiskOperation() {
        Machine victim = victim();
        CompletableFuture<Boolean> crashed = new CompletableFuture<>();
        boolean powerCut = !Draws.oneIn(random, 4);
        victim.atDiskOperation(random.nextInt(1 << random.nextInt(1, 7)), () -> {
            world.tally().count(Happening.CRASH_AT_DISK_OPERATION);
            victim.crash(powerCut);
            crashed.complete(true);
        });
        if (world.test()
                .completeOnTimeout(crashed, false, Duration.ofSeconds(4))
                .join()) {
            letItLast();
            victim.start();
        } else {
            victim.atDiskOperation(0, null);
        }
    }

    private void crashAll() {
        boolean powerCut = !Draws.oneIn(random, 4);
        world.tally().count(Happening.CRASH_OF_ALL);
        world.machines().forEach(machine -> machine.crash(powerCut));
        List<CompletableFuture<Boolean>> restarts = world.machines().stream()
                .map(machine -> world.begin("restart", () -> {
                    world.test().sleep(Draws.millis(random, 20, 6_000));
                    machine.start();
                }))
                .toList();
        restarts.forEach(CompletableFuture::join);
    }

    private void pause() {
        Machine victim = victim();
        if (victim.isRunning()) {
            world.tally().count(Happening.PAUSE);
            lastAndThen(victim.pause());
        }
    }

    private void slowDisk() {
        Machine victim = victim();
        world.tally().count(Happening.SLOW_DISK);
        world.event(victim.name() + " has a slow disk");
        lastAndThen(victim.slowDisk(Draws.millis(random, 100, 3_000)));
    }

    private void jumpClock() {
        Machine victim = victim();
        Duration error = Draws.duration(random, Duration.ofMillis(100), LARGEST_CLOCK_ERROR)
                .multipliedBy(random.nextBoolean() ? 1 : -1);
        world.tally().count(Happening.CLOCK_JUMP);
        world.event("the clock of " + victim.name() + " is off by " + error);
        victim.clock().setError(error);
    }

    private void partition() {
        BitSet side = someMachines();
        int other = victim().number();
        world.tally().count(Happening.PARTITION);
        if (Draws.oneIn(random, 3)) {
            cut(
                    Wiring.Cut.PACKETS,
                    "between " + side + " and " + other,
                    (from, to) -> (side.get(from) && to == other) || (side.get(to) && from == other));
        } else {
            cut(Wiring.Cut.PACKETS, "around " + side, (from, to) -> side.get(from) != side.get(to));
        }
    }

    private void partitionOneWay() {
        BitSet side = someMachines();
        boolean outwards = random.nextBoolean();
        world.tally().count(Happening.ONE_WAY_PARTITION);
        cut(
                random.nextBoolean() ? Wiring.Cut.PACKETS : Wiring.Cut.CALLS,
                (outwards ? "from " : "to ") + side,
                (from, to) -> side.get(from) == outwards && side.get(to) != outwards);
    }

    private BitSet someMachines() {
        BitSet side = new BitSet();
        side.set(victim().number());
        if (Draws.oneIn(random, 3)) {
            world.machines().stream().filter(_ -> Draws.oneIn(random, 3)).forEach(each -> side.set(each.number()));
        }
        return side;
    }

    private void cut(Wiring.Cut kind, String where, BiPredicate<Integer, Integer> fromTo) {
        world.event("the cut of " + kind + " " + where + " begins");
        lastAndThen(world.wiring().cut(kind, fromTo));
        world.event("the cut of " + kind + " " + where + " ends");
    }

    private void degradeNetwork() {
        Duration longestDelay = Draws.millis(random, 10, 2_000);
        double dropChance = Draws.oneOf(random, List.of(0.0, 0.02, 0.1, 0.3));
        world.tally().count(Happening.SLOW_NETWORK);
        world.event("messages take up to " + longestDelay + ", and a share of " + dropChance + " is lost");
        world.wiring().degrade(longestDelay, dropChance);
        lastAndThen(world.wiring()::restore);
        world.event("the network is fast again");
    }

    private void lastAndThen(Runnable mend) {
        letItLast();
        mend.run();
    }
}
