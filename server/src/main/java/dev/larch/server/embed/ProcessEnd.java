package dev.larch.server.embed;

import dev.larch.common.concurrent.EssentialThreads;
import org.slf4j.LoggerFactory;

/** Ends a process whose node has lost an essential thread, so that its supervisor starts it again. */
final class ProcessEnd implements Thread.UncaughtExceptionHandler {
    /** EX_SOFTWARE of sysexits.h. */
    private static final int STATUS = 70;

    private final EssentialThreads essential;

    private ProcessEnd(EssentialThreads essential) {
        this.essential = essential;
    }

    static void install(EssentialThreads essential) {
        Thread.setDefaultUncaughtExceptionHandler(new ProcessEnd(essential));
        essential.onFailure(ProcessEnd::halt);
    }

    /** Closing could wait for the dead thread. Whatever was acknowledged is on disk, as it is for {@code kill -9}. */
    private static void halt(Throwable cause) {
        try {
            System.err.println("larch: stopping after " + cause);
        } finally {
            Runtime.getRuntime().halt(STATUS);
        }
    }

    /** A platform thread that nobody watches is a library's, and would not be replaced. A virtual one served one call. */
    @Override
    public void uncaughtException(Thread thread, Throwable cause) {
        if (cause instanceof Error && !thread.isVirtual()) {
            essential.uncaughtException(thread, cause);
        } else {
            LoggerFactory.getLogger(ProcessEnd.class).error("{} has failed", thread.getName(), cause);
        }
    }
}
