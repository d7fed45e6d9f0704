package dev.larch.node.simulation.time;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.concurrent.Executor;

/** All that the simulation needs of the JDK's insides: a virtual thread on a carrier of its choice, and why one stopped. */
final class VirtualThreads {
    /** The JDK's thread that wakes those who wait for a monitor. */
    static final String UNBLOCKER = "VirtualThread-unblocker";

    private static final Constructor<?> BUILDER;
    private static final Method UNBLOCK;
    private static final VarHandle STATE;
    private static final int PARKED;
    private static final int BLOCKED;
    private static final int UNBLOCKED;

    static {
        try {
            Class<?> type = Class.forName("java.lang.VirtualThread");
            MethodHandles.Lookup inside = MethodHandles.privateLookupIn(type, MethodHandles.lookup());
            BUILDER = Class.forName("java.lang.ThreadBuilders$VirtualThreadBuilder")
                    .getDeclaredConstructor(Executor.class);
            BUILDER.setAccessible(true);
            UNBLOCK = type.getDeclaredMethod("unblock");
            UNBLOCK.setAccessible(true);
            STATE = inside.findVarHandle(type, "state", int.class);
            PARKED = (int) inside.findStaticVarHandle(type, "PARKED", int.class).get();
            BLOCKED =
                    (int) inside.findStaticVarHandle(type, "BLOCKED", int.class).get();
            UNBLOCKED = (int)
                    inside.findStaticVarHandle(type, "UNBLOCKED", int.class).get();
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(
                    "the simulation needs JDK 25 with --add-opens java.base/java.lang=ALL-UNNAMED", failure);
        }
    }

    private VirtualThreads() {}

    /** Whenever the thread can go on, the executor is handed what runs it until it next waits. */
    static Thread unstarted(Executor carrier, String name, Runnable work) {
        try {
            return ((Thread.Builder) BUILDER.newInstance(carrier)).name(name).unstarted(work);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    /** Whether it waits without a timeout, as for a lock or a future. */
    static boolean isParked(Thread thread) {
        return stateOf(thread) == PARKED;
    }

    /** Whether it stopped at the start of a {@code synchronized} block. */
    static boolean wantsMonitor(Thread thread) {
        int state = stateOf(thread);
        return state == BLOCKED || state == UNBLOCKED;
    }

    /** Makes such a thread try for the monitor when it is next run. */
    static void unblock(Thread thread) {
        try {
            UNBLOCK.invoke(thread);
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException(failure);
        }
    }

    private static int stateOf(Thread thread) {
        return (int) STATE.getVolatile(thread);
    }
}
