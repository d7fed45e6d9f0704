package dev.larch.node.simulation.time;

import java.io.PrintStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Runs the threads of many processes on the one thread that calls {@link #run}. Which goes next is drawn at random. When
 * none can go on, time jumps to the next timer.
 */
public final class Timeline {
    /** So many steps at one instant mean that something spins. */
    private static final int MAX_STEPS_AT_ONE_INSTANT = 1_000_000;

    private static final Duration LONGEST_DELAY = Duration.ofDays(3650);
    private static final Comparator<SimulatedThread> BY_AGE = Comparator.comparingLong(SimulatedThread::number);

    private final RandomGenerator random;
    private final Trace trace;
    private final PriorityQueue<Timer> timers = new PriorityQueue<>();
    private final List<SimulatedThread> runnable = new ArrayList<>();
    private final List<SimulatedThread> woken = new ArrayList<>();
    private final AtomicReference<AssertionError> failure = new AtomicReference<>();
    private Thread carrier;
    private SimulatedThread running;
    private long now;
    private long threadsMade;
    private long timersMade;
    private long steps;
    private double stallChance;
    private Duration longestStall = Duration.ZERO;

    private record Timer(long due, long number, Runnable action) implements Comparable<Timer> {
        @Override
        public int compareTo(Timer other) {
            return due == other.due ? Long.compare(number, other.number) : Long.compare(due, other.due);
        }
    }

    public Timeline(RandomGenerator random, Trace.Detail detail, PrintStream out) {
        this.random = random;
        this.trace = new Trace(this::now, detail, out);
    }

    public Trace trace() {
        return trace;
    }

    /** Nanoseconds since the simulation began. */
    public long now() {
        return now;
    }

    public long steps() {
        return steps;
    }

    /** From now on a thread that could run sometimes has to wait first, as on a busy machine. */
    public void stallThreads(double chance, Duration longest) {
        stallChance = chance;
        longestStall = longest;
    }

    public SimulatedScheduler newProcess(String name) {
        return new SimulatedScheduler(this, name, true);
    }

    /** A process that is never paused or killed, and whose timers never wait, so that they need no threads. */
    public SimulatedScheduler newModel(String name) {
        return new SimulatedScheduler(this, name, false);
    }

    /** The name of the process whose thread is running. */
    public String runningProcess() {
        return running == null ? "" : running.process().name();
    }

    /** Runs an action that never waits. It belongs to no process, so neither a pause nor a crash stops it. */
    public void after(Duration delay, Runnable action) {
        requireInside();
        long nanos = delay.compareTo(LONGEST_DELAY) > 0 ? LONGEST_DELAY.toNanos() : Math.max(0, delay.toNanos());
        timers.add(new Timer(now + nanos, timersMade++, action));
    }

    /** Ends the simulation after the present step. Any thread may call this, and the first failure counts. */
    public void fail(String what, Throwable cause) {
        failure.compareAndSet(null, new AssertionError(what, cause));
    }

    /** Runs the script in a process of its own until it returns. Threads that are left are dropped. */
    public void run(Consumer<SimulatedScheduler> script) {
        carrier = Thread.currentThread();
        SimulatedScheduler director = newProcess("test");
        Thread main = director.start("script", () -> script.accept(director));
        long stepsBefore = 0;
        while (main.isAlive() && failure.get() == null) {
            admitWoken();
            if (steps - stepsBefore > MAX_STEPS_AT_ONE_INSTANT) {
                fail("threads keep running while no time passes", null);
            } else if (!runnable.isEmpty()) {
                step(takeRunnable());
            } else if (timers.isEmpty()) {
                fail("every thread waits, and no timer is left", null);
            } else {
                stepsBefore = timers.peek().due() > now ? steps : stepsBefore;
                ringDueTimers();
            }
        }
        timers.clear();
        runnable.clear();
        if (failure.get() != null) {
            throw failure.get();
        }
    }

    private void ringDueTimers() {
        now = timers.element().due();
        while (!timers.isEmpty() && timers.peek().due() == now) {
            timers.remove().action().run();
        }
    }

    /** One step may wake threads in the order of a hash table, which must not count. */
    private void admitWoken() {
        woken.sort(BY_AGE);
        for (SimulatedThread thread : woken) {
            if (stallChance > 0 && random.nextDouble() < stallChance) {
                after(Draws.duration(random, Duration.ofNanos(10_000), longestStall), () -> runnable.add(thread));
            } else {
                runnable.add(thread);
            }
        }
        woken.clear();
    }

    private SimulatedThread takeRunnable() {
        int chosen = random.nextInt(runnable.size());
        SimulatedThread thread = runnable.set(chosen, runnable.getLast());
        runnable.removeLast();
        return thread;
    }

    private void step(SimulatedThread thread) {
        if (!thread.process().admits(thread)) {
            return;
        }
        steps++;
        trace.mix(thread.number());
        if (trace.shows(Trace.Detail.STEPS)) {
            trace.print("runs " + thread);
        }
        running = thread;
        boolean wantsMonitor = thread.step();
        running = null;
        thread.process().stepped(thread, wantsMonitor);
    }

    Thread newThread(SimulatedScheduler process, String name, Runnable work) {
        requireInside();
        return new SimulatedThread(this, process, threadsMade++, name, work).thread();
    }

    void wake(SimulatedThread thread) {
        woken.add(thread);
    }

    boolean isInside() {
        Thread current = Thread.currentThread();
        SimulatedThread simulated = running;
        return current == carrier || (simulated != null && simulated.thread() == current);
    }

    /** Fails the simulation if a real thread has found its way into it. */
    public void requireInside() {
        if (!isInside()) {
            IllegalStateException intrusion = new IllegalStateException("this thread is not simulated");
            fail("the real thread " + Thread.currentThread() + " works for a simulated node", intrusion);
            throw intrusion;
        }
    }
}
