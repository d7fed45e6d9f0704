package dev.larch.cluster.consensus.model;

import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.consensus.EntryBudget;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Scheduler;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * The consensus groups of a whole cluster, in memory. It shows what real groups show, but is no second Raft: an election
 * is one step that looks at all voters, and a leader looks into a follower's log to see what that lacks. It has no
 * thread or clock of its own, so under a simulated scheduler a seed gives the same run twice.
 *
 * <p>All state of the model is guarded by this object, and nothing blocks or calls a node's code while it is held.
 */
public final class ModelConsensus {
    /** Small enough that a short run trims logs. */
    private static final EntryBudget DEFAULT_BUDGET = new EntryBudget(200);

    private final Scheduler scheduler;
    private final RandomGenerator random;
    private final Links links;
    private final EntryBudget budget;
    private final Map<String, Group> groups = new HashMap<>();
    private final Map<String, ModelGroups> nodes = new HashMap<>();
    private final List<MemberLog> logs = new ArrayList<>();
    private final List<String> violations = new ArrayList<>();

    /** @param scheduler one that no crash or pause of a node affects */
    public ModelConsensus(Scheduler scheduler, RandomGenerator random, Links links) {
        this(scheduler, random, links, DEFAULT_BUDGET);
    }

    public ModelConsensus(Scheduler scheduler, RandomGenerator random, Links links, EntryBudget budget) {
        this.scheduler = scheduler;
        this.random = random;
        this.links = links;
        this.budget = budget;
    }

    /**
     * Begins a run of a node.
     *
     * @param folder gets a small file for each member; without that file the member's log is lost
     * @param nodeScheduler runs all that the model calls on the node
     */
    public synchronized ConsensusGroups open(
            String nodeId, Path folder, Scheduler nodeScheduler, Duration electionTimeout) {
        crash(nodeId);
        ModelGroups opened = new ModelGroups(this, new Host(nodeId, nodeScheduler, electionTimeout), folder);
        nodes.put(nodeId, opened);
        return opened;
    }

    /** Ends a node's run. Its members tell it nothing more, and may lose entries that they had not synced. */
    public synchronized void crash(String nodeId) {
        ModelGroups crashed = nodes.remove(nodeId);
        if (crashed != null) {
            crashed.crash();
        }
    }

    /**
     * Crashes a node, and loses one of its logs for good. It picks a group that can make up for that: one whose voters,
     * three or more, all run, and of which another has the data. If there is none, it does nothing and returns false.
     */
    public synchronized boolean crashAndLoseALog(String nodeId) {
        ModelGroups node = nodes.get(nodeId);
        List<Member> dispensable = node == null
                ? List.of()
                : node.running().stream()
                        .filter(member -> member.group.canDoWithout(member))
                        .toList();
        if (dispensable.isEmpty()) {
            return false;
        }
        dispensable.get(random.nextInt(dispensable.size())).log.lost = true;
        crash(nodeId);
        return true;
    }

    /** What consensus rules out has happened, which it does if a voter is allowed to forget its log or its votes. */
    public synchronized List<String> violations() {
        return List.copyOf(violations);
    }

    void violate(String what) {
        violations.add(what);
    }

    Group group(String id) {
        return groups.computeIfAbsent(id, _ -> new Group(this, id));
    }

    /** Returns the number under which the log can be found again. */
    synchronized int keep(MemberLog log) {
        logs.add(log);
        return logs.size() - 1;
    }

    synchronized MemberLog kept(int number) {
        return logs.get(number);
    }

    void after(Duration delay, Runnable step) {
        scheduler.after(delay, () -> {
            synchronized (this) {
                try {
                    step.run();
                } catch (RuntimeException | AssertionError failure) {
                    violate("the model has failed: " + failure + " at " + failure.getStackTrace()[0]);
                }
            }
        });
    }

    /** A random time from one fraction of a duration up to another. */
    Duration between(Duration unit, double least, double most) {
        return Duration.ofNanos((long) (unit.toNanos() * random.nextDouble(least, most)));
    }

    Deadline deadline(Duration timeout) {
        return scheduler.deadline(timeout);
    }

    long nanos() {
        return scheduler.nanos();
    }

    RandomGenerator random() {
        return random;
    }

    Links links() {
        return links;
    }

    EntryBudget budget() {
        return budget;
    }
}
