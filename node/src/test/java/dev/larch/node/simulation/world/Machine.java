package dev.larch.node.simulation.world;

import dev.larch.cluster.Fabric;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.transport.Network;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import dev.larch.node.simulation.disk.SimulatedDisk;
import dev.larch.node.simulation.network.SimulatedNetwork;
import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.time.JumpingClock;
import dev.larch.node.simulation.time.SimulatedScheduler;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** A disk and a clock, and the process of a real {@link Node} while one runs on them. */
public final class Machine {
    private static final SettingCatalog CATALOG = new SettingCatalog(Node.SETTINGS);
    private static final Duration CLIENT_PATIENCE = Duration.ofSeconds(40);
    private static final Duration LONGEST_SHUTDOWN = Duration.ofMinutes(3);
    private static final Duration FASTEST_SYNC = Duration.ofNanos(100_000);
    private static final Duration USUAL_SYNC_LIMIT = Duration.ofMillis(10);

    private final World world;
    private final int number;
    private final SplittableRandom random;
    private final SimulatedDisk disk = new SimulatedDisk();
    private final JumpingClock clock;
    private Duration slowestSync = USUAL_SYNC_LIMIT;
    private Run run;

    Machine(World world, int number, SplittableRandom random) {
        this.world = world;
        this.number = number;
        this.random = random;
        this.clock = new JumpingClock(world.timeline());
    }

    public int number() {
        return number;
    }

    public String name() {
        return SimulatedNetwork.hostOf(number);
    }

    public JumpingClock clock() {
        return clock;
    }

    public boolean isRunning() {
        return run != null;
    }

    /** Null unless a node takes requests. */
    public Node node() {
        return run == null || run.isClosing ? null : run.node;
    }

    /** Starts a process, unless there is one. */
    public void start() {
        if (run == null) {
            world.event(name() + " starts");
            world.wiring().setAsleep(number, false);
            run = new Run();
            run.process.start("main", run::openNode);
        }
    }

    /** Ends the process, if there is one, between any two of its steps. */
    public void crash(boolean powerCut) {
        if (run == null) {
            return;
        }
        world.event(name() + (powerCut ? " loses power" : " is killed"));
        world.tally().count(powerCut ? Happening.POWER_CUT : Happening.KILL);
        Run ended = run;
        run = null;
        world.wiring().setAsleep(number, powerCut && random.nextBoolean());
        ended.end();
        if (powerCut) {
            world.tally().count(Happening.LOST_DISK_CHANGE, disk.cutPower(random));
        }
    }

    /** Closes the node as a signal does, if it runs. Returns once its process has ended, by that or by a crash. */
    public void shutDown() {
        Run closing = run;
        Node node = node();
        if (node == null) {
            return;
        }
        world.event(name() + " is shut down");
        CompletableFuture<Boolean> ended = new CompletableFuture<>();
        closing.isClosing = true;
        closing.clients.add(() -> ended.complete(true));
        closing.process.start("shutdown", () -> {
            node.close();
            world.event(name() + " has closed");
            world.tally().count(Happening.SHUTDOWN);
            run = null;
            closing.end();
        });
        world.test().await(ended, LONGEST_SHUTDOWN, () -> ErrorCode.TIMEOUT.error(name() + " does not finish closing"));
    }

    /** Kills the process, and loses one replicated log that other voters can make up for. False if there is none. */
    public boolean crashAndLoseALog() {
        boolean lost = run != null && world.groups().crashAndLoseALog(run.nodeId);
        if (lost) {
            world.event(name() + " loses a replicated log");
            crash(false);
        }
        return lost;
    }

    /** Lets the process change or sync so many more files, and runs the action in place of the next. Null disarms. */
    public void atDiskOperation(int after, Runnable action) {
        if (run != null) {
            run.operationsLeft = after;
            run.tripwire = action;
        }
    }

    /** Running the result lets the process go on, if it still lives. */
    public Runnable pause() {
        Run paused = run;
        world.event(name() + " is paused");
        paused.process.pause();
        world.wiring().setAsleep(number, true);
        return () -> {
            if (run == paused && paused.process.isPaused()) {
                world.event(name() + " goes on");
                paused.process.resume();
                world.wiring().setAsleep(number, false);
            }
        };
    }

    /** Running the result makes the disk fast again. */
    public Runnable slowDisk(Duration longestSync) {
        slowestSync = longestSync;
        return () -> slowestSync = USUAL_SYNC_LIMIT;
    }

    /** Runs a request on a thread of the node, which must be running, and waits for the reply. */
    public <T> Reply<T> ask(Function<Node, T> request) {
        Run asked = run;
        CompletableFuture<Reply<T>> reply = new CompletableFuture<>();
        Runnable giveUp =
                () -> reply.complete(new Reply<>(name(), null, ErrorCode.UNAVAILABLE_SHARDS.error("no answer")));
        asked.clients.add(giveUp);
        world.timeline().after(CLIENT_PATIENCE, () -> {
            if (!reply.isDone()) {
                giveUp.run();
            }
        });
        asked.process.start("request", () -> {
            try {
                reply.complete(new Reply<>(name(), RequestScope.ofNode().call(() -> request.apply(asked.node)), null));
            } catch (RuntimeException failure) {
                Defects.check(world.timeline(), failure);
                reply.complete(new Reply<>(name(), null, LarchException.from(failure)));
            }
        });
        Reply<T> answer = reply.join();
        asked.clients.remove(giveUp);
        return answer;
    }

    /** Lets go of all that a process holds, at the end of a simulation. */
    public void discard() {
        if (run != null) {
            run.releaseDisk();
        }
    }

    /** One process. */
    private final class Run implements SimulatedDisk.User, Fabric {
        private final SimulatedScheduler process = world.timeline().newProcess(name());
        private final SplittableRandom nodeRandom = random.split();
        private final FileSystem files = disk.mount(this);
        private final List<Runnable> clients = new ArrayList<>();
        private String nodeId;
        private Node node;
        private boolean isClosing;
        private Runnable tripwire;
        private int operationsLeft;

        void openNode() {
            Settings settings = world.layout().settingsOf(number);
            Surroundings surroundings = new Surroundings(process, clock, nodeRandom);
            Node opened =
                    Node.open(settings, CATALOG, files.getPath("/data"), files.getPath("/config"), surroundings, this);
            opened.pools()
                    .essential()
                    .onFailure(failure -> world.timeline().fail("an essential thread of " + name() + " died", failure));
            world.states().follow(name(), opened);
            opened.start();
            node = opened;
        }

        void end() {
            if (nodeId != null) {
                world.groups().crashed(nodeId);
            }
            process.kill();
            world.network().processEnded(number);
            clients.forEach(Runnable::run);
            releaseDisk();
        }

        /** The system frees the lock of a process that has died. */
        void releaseDisk() {
            disk.unmount();
            if (node != null) {
                node.cluster().dataFolder().close();
            }
        }

        @Override
        public void beforeOperation() {
            world.timeline().requireInside();
            if (tripwire != null && operationsLeft-- == 0) {
                tripwire.run();
                process.stopIfKilled();
            }
        }

        @Override
        public void awaitSync() {
            process.sleepUninterruptibly(Draws.duration(random, FASTEST_SYNC, slowestSync));
        }

        @Override
        public Network openNetwork(Settings settings, Path configFolder, String id, ThreadPools pools) {
            String address = SimulatedNetwork.addressOf(number);
            return world.network()
                    .open(ClusterSettings.describeNode(settings, id, name(), address, nodeRandom), process);
        }

        @Override
        public ConsensusGroups openGroups(Settings settings, Path groupsFolder, NodeCalls calls) {
            nodeId = calls.localNodeId();
            return world.groups().open(nodeId, groupsFolder, process, ClusterSettings.ELECTION_TIMEOUT.get(settings));
        }
    }
}
