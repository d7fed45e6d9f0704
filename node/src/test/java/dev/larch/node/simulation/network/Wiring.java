package dev.larch.node.simulation.network;

import dev.larch.node.simulation.time.Draws;
import dev.larch.node.simulation.time.Timeline;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;

/** Which machine hears which, and how soon. Machines are numbered from 0, and faults may overlap. */
public final class Wiring {
    private static final long NOT_SILENT = -1;
    private static final Duration FASTEST = Duration.ofNanos(50_000);
    private static final Duration USUAL_LIMIT = Duration.ofMillis(2);

    private final Timeline timeline;
    private final RandomGenerator random;
    private final int[][] packetCuts;
    private final int[][] callCuts;
    private final boolean[] asleep;
    private final long[][] silentSince;
    private BiConsumer<Integer, Integer> onSilence = (_, _) -> {};
    private Duration slowest = USUAL_LIMIT;
    private double dropChance;

    /** What a cut from one machine to another stops. */
    public enum Cut {
        /** Everything in that direction, replies too. */
        PACKETS,
        /** The first machine's connections to the second, as a firewall does. The second can still call the first. */
        CALLS
    }

    public Wiring(Timeline timeline, RandomGenerator random, int machines) {
        this.timeline = timeline;
        this.random = random;
        this.packetCuts = new int[machines][machines];
        this.callCuts = new int[machines][machines];
        this.asleep = new boolean[machines];
        this.silentSince = new long[machines][machines];
        Arrays.stream(silentSince).forEach(row -> Arrays.fill(row, NOT_SILENT));
    }

    /** The listener is told of each caller and callee between which silence begins. */
    void onSilence(BiConsumer<Integer, Integer> listener) {
        onSilence = listener;
    }

    /** Cuts each direction that the predicate names. Running the result mends them. */
    public Runnable cut(Cut kind, BiPredicate<Integer, Integer> fromTo) {
        int[][] cuts = kind == Cut.PACKETS ? packetCuts : callCuts;
        count(cuts, fromTo, 1);
        return () -> count(cuts, fromTo, -1);
    }

    private void count(int[][] cuts, BiPredicate<Integer, Integer> fromTo, int change) {
        for (int from = 0; from < cuts.length; from++) {
            for (int to = 0; to < cuts.length; to++) {
                cuts[from][to] += from != to && fromTo.test(from, to) ? change : 0;
            }
        }
        noteSilences();
    }

    /** A machine that is paused or has no power answers nothing, and does not refuse either. */
    public void setAsleep(int machine, boolean sleeping) {
        if (asleep[machine] != sleeping) {
            asleep[machine] = sleeping;
            noteSilences();
        }
    }

    /** Makes messages slow, and breaks the connections under some. */
    public void degrade(Duration longestDelay, double chanceOfDrop) {
        slowest = longestDelay;
        dropChance = chanceOfDrop;
    }

    public void restore() {
        degrade(USUAL_LIMIT, 0);
    }

    private void noteSilences() {
        for (int caller = 0; caller < asleep.length; caller++) {
            for (int callee = 0; callee < asleep.length; callee++) {
                if (reaches(caller, callee) && carries(callee, caller)) {
                    silentSince[caller][callee] = NOT_SILENT;
                } else if (silentSince[caller][callee] == NOT_SILENT) {
                    silentSince[caller][callee] = timeline.now();
                    onSilence.accept(caller, callee);
                }
            }
        }
    }

    /** Whether what one machine sends by itself is read by the other. */
    public boolean reaches(int from, int to) {
        return carriesCall(from, to) && !asleep[from] && !asleep[to];
    }

    boolean carries(int from, int to) {
        return packetCuts[from][to] == 0;
    }

    boolean carriesCall(int from, int to) {
        return carries(from, to) && callCuts[from][to] == 0;
    }

    /** Whether a connection between the two has lacked its pings, in either direction, for at least so long. */
    boolean isSilentFor(int caller, int callee, Duration duration) {
        long since = silentSince[caller][callee];
        return since != NOT_SILENT && timeline.now() - since >= duration.toNanos();
    }

    public Duration delay() {
        return Draws.duration(random, FASTEST, slowest);
    }

    boolean drops() {
        return dropChance > 0 && random.nextDouble() < dropChance;
    }
}
