package dev.larch.node.simulation.time;

import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** A virtual thread that runs only when its timeline says so, and then until it next waits. */
final class SimulatedThread implements Executor {
    private static final long FOREIGN_MONITOR_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Timeline timeline;
    private final SimulatedScheduler process;
    private final long number;
    private final Thread thread;
    private Runnable continuation;

    SimulatedThread(Timeline timeline, SimulatedScheduler process, long number, String name, Runnable work) {
        this.timeline = timeline;
        this.process = process;
        this.number = number;
        this.thread = VirtualThreads.unstarted(this, name, work);
        thread.setUncaughtExceptionHandler((_, failure) -> timeline.fail(this + " threw " + failure, failure));
    }

    SimulatedScheduler process() {
        return process;
    }

    long number() {
        return number;
    }

    Thread thread() {
        return thread;
    }

    /** The JDK says that the thread can go on. */
    @Override
    public void execute(Runnable step) {
        if (!timeline.isInside()) {
            // The timeline retries a monitor by itself, since this wake-up comes whenever the real machine likes.
            if (!Thread.currentThread().getName().equals(VirtualThreads.UNBLOCKER)) {
                timeline.fail("the real thread " + Thread.currentThread() + " woke " + this, new Throwable());
            }
        } else if (continuation != null && step != continuation) {
            timeline.fail(this + " started a thread without its scheduler", new Throwable());
        } else if (!VirtualThreads.wantsMonitor(thread)) {
            continuation = step;
            timeline.wake(this);
        }
    }

    /** Runs until the thread waits or ends. Returns whether it waits for a monitor that another simulated thread holds. */
    boolean step() {
        resume();
        if (VirtualThreads.wantsMonitor(thread)) {
            return !outwaitRealThread();
        }
        Thread.State state = thread.getState();
        if (state == Thread.State.TIMED_WAITING
                || (state == Thread.State.WAITING && !VirtualThreads.isParked(thread))) {
            Throwable place = new Throwable("where it waits");
            place.setStackTrace(thread.getStackTrace());
            timeline.fail(this + " waits on the real clock, or in Object.wait", place);
        }
        return false;
    }

    private void resume() {
        if (VirtualThreads.wantsMonitor(thread)) {
            VirtualThreads.unblock(thread);
        }
        continuation.run();
    }

    /** A monitor of the JDK's may be held by one of its own threads, as by the cleaner. No step may come in between. */
    private boolean outwaitRealThread() {
        long start = System.nanoTime();
        while (VirtualThreads.wantsMonitor(thread)) {
            boolean ofTheJdk = thread.getStackTrace()[0].getModuleName() != null;
            if (!ofTheJdk || System.nanoTime() - start > FOREIGN_MONITOR_NANOS) {
                return false;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
            resume();
        }
        return true;
    }

    @Override
    public String toString() {
        return process.name() + "/" + thread.getName() + "#" + number;
    }
}
